"""Django's own pages, like the admin, show times as the desk does."""

DATETIME_FORMAT = "M j, Y Hi T"
TIME_FORMAT = "Hi"
TIME_INPUT_FORMATS = ["%H%M", "%H:%M", "%H:%M:%S", "%I:%M %p"]
