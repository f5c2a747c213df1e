schema: [schema.graphqls]
exec: {filename: generated/generated.go, package: generated}
resolver: {layout: follow-schema, dir: ., package: graph}
autobind: [example.com/fixtures/viewload/graph/model]
skip_mod_tidy: true
