"""Turns papermill's parameters into Alloy macros. papermill imports this module while it loads its engines."""

from __future__ import annotations

import re

from papermill.engines import NBClientEngine
from papermill.exceptions import PapermillException
from papermill.translators import Translator, papermill_translators

ENGINE = NBClientEngine


class AlloyTranslator(Translator):
    @classmethod
    def translate(cls, value: object) -> str:
        if value is None:
            return "none"
        if isinstance(value, bool):
            return "(no none)" if value else "(some none)"
        if isinstance(value, int):
            return str(value)
        if isinstance(value, str):
            return '"' + value.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n") + '"'
        if isinstance(value, list):
            return cls.union([cls.translate(item) for item in value], "none")
        if isinstance(value, dict):
            pairs = [f"{cls.translate(key)} -> {cls.translate(item)}" for key, item in value.items()]
            return cls.union(pairs, "none -> none")
        raise PapermillException(f"The parameter value {value!r} cannot be written in Alloy.")

    @classmethod
    def union(cls, parts: list[str], empty: str) -> str:
        return f"({' + '.join(parts) or empty})"

    @classmethod
    def comment(cls, text: str) -> str:
        return f"// {text}".strip()

    @classmethod
    def assign(cls, name: str, value: str) -> str:
        if not re.fullmatch(r"[^\W\d]\w*", name):
            raise PapermillException(f"The parameter name {name!r} is not a name in Alloy.")
        return f"let {name} = {value}"


papermill_translators.register("alloy", AlloyTranslator)
