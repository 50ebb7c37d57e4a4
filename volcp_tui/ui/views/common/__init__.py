"""The wording, sparklines and plots that several views share."""
