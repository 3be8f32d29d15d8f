"""A Pygments lexer for cells. Pygments' own `alloy` knows neither magics nor atoms such as `Node$0`."""

from pygments.lexer import RegexLexer, bygroups, words
from pygments.token import Comment, Keyword, Name, Number, Operator, Punctuation, String, Text, Whitespace

NAME = r'(?:[^\W\d]|\$)[\w$"]*'
END = r'(?![\w$"])'

KEYWORDS = """
    abstract after all always and as assert before but check disj else enum eventually exactly expect extends fact for
    fun historically iff implies in let lone module no not once one open or pred private releases run seq set sig since
    some steps sum this triggered until var
"""


class PewterLexer(RegexLexer):
    name = "Alloy (Pewter)"
    aliases = ["pewter"]

    tokens = {
        "root": [
            (r"^([ \t]*)(%%?[a-z]+)", bygroups(Whitespace, Name.Decorator)),
            (r"\n|[^\S\n]+", Whitespace),
            (r"(//|--).*", Comment.Single),
            (r"/\*[\s\S]*?(\*/|\Z)", Comment.Multiline),
            (r'"(\\.|[^"\\\n])*"?', String),
            (rf"(sig|enum)(\s+)({NAME})", bygroups(Keyword, Whitespace, Name.Class)),
            (rf"(pred|fun|fact|assert)(\s+)({NAME})", bygroups(Keyword, Whitespace, Name.Function)),
            (words(("iden", "none", "univ"), suffix=END), Keyword.Constant),
            (words(("Int", "int", "String"), suffix=END), Keyword.Type),
            (words(KEYWORDS.split(), suffix=END), Keyword),
            (NAME, Name),
            (r"\d+", Number.Integer),
            (r"[-+*/=<>&!^|~#@.';]", Operator),
            (r"[{}\[\]():,]", Punctuation),
            # The arguments of a magic can contain any character.
            (r".", Text),
        ]
    }
