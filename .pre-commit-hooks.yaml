- id: nplusonelint
  name: nplusonelint
  description: Find N+1 queries in Go code.
  language: golang
  entry: nplusonelint
  types_or: [go, go-mod]
  # A change in one file can put a query in a loop of another, so the whole module is checked.
  pass_filenames: false
