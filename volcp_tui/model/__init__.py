"""One ticker's returns to the posterior of its latest change. `interface` says what every model offers."""
