# SPDX-License-Identifier: GPL-2.0-only
# One line for each value that is not null: $title, the value's path, and its type.
paths(type | IN("boolean", "number", "string")) as $path
| "\($title) \($path | map(if type == "number" then "[]" else ".\(.)" end) | add)"
  + " \(getpath($path) | type)"
