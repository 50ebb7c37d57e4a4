"""The version, in a module that any layer may import."""

VERSION = "1.3.0"
