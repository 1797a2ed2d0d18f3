# Cucumber asks a plug-in for scenarios only when it has a file to read. This is that file.
