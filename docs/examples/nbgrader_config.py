"""nbgrader's configuration for assignments that `pewter mark --nbgrader` writes."""

c = get_config()  # noqa: F821

c.CourseDirectory.course_id = "alloy"

# Pewter has already removed the solutions, and the stubs must stay as they are.
c.ClearSolutions.enabled = False

# A student could otherwise delete a test cell, or tag it so that it is skipped. No tag can contain a comma.
c.OverwriteCells.add_missing_cells = True
c.Execute.skip_cells_with_tag = ","

# The time limit for each cell, in seconds.
c.Execute.timeout = 60
