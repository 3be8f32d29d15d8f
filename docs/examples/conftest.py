"""Put this beside your notebooks, and run `pytest --nbval`. See docs/jupyter-tools.md."""


def pytest_collectstart(collector):
    # These two record the ids of cells and what a value depends on, which the kernel knows only in an editor.
    if hasattr(collector, "skip_compare"):
        collector.skip_compare += ("application/vnd.pewter.result.v1+json", "application/vnd.pewter.value.v1+json")
