"""The main screen, which joins the bars, the views and the workers, and the help screen."""
