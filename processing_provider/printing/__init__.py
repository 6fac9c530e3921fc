"""The client's pages. They need no layer or widget, so any thread can make them."""
