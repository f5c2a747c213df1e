package catalog

// Scany is georgysavva/scany. Its Scan functions read rows that were already asked for.
var Scany = &Library{
	Name:  "scany",
	Paths: []string{"github.com/georgysavva/scany", "github.com/georgysavva/scany/v2"},
	Entries: []Entry{
		{Role: Query, Package: "pgxscan", Names: "Get Select"},
		{Role: Query, Package: "pgxscan", Types: "API", Names: "Get Select"},
		{Role: Query, Package: "sqlscan", Names: "Get Select"},
		{Role: Query, Package: "sqlscan", Types: "API", Names: "Get Select"},
	},
	Remedies: Remedies{Read: "Select with IN or = ANY", Insert: manyRows, Update: manyValues, Delete: "IN"},
}
