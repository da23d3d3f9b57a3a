"""The step that moves every vehicle; compiled by mypyc when the package is built."""
