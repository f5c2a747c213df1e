package catalog

// Ent is entgo.io/ent. The table holds only its drivers; the rest of its API is generated.
var Ent = &Library{
	Name:  "ent",
	Paths: []string{entPath},
	Entries: []Entry{
		{Role: Query, Package: "dialect", Types: "ExecQuerier", Names: "Query"},
		{Role: Exec, Package: "dialect", Types: "ExecQuerier", Names: "Exec"},
		{Role: Query, Package: "dialect/sql", Types: "Conn", Names: "Query"},
		{Role: Exec, Package: "dialect/sql", Types: "Conn", Names: "Exec"},
		{Role: Advance, Package: "dialect/sql", Types: "ColumnScanner", Names: "Next"},
	},
	Handles:     []string{"dialect.Driver", "dialect.Tx", "dialect.ExecQuerier", "dialect/sql.Driver", "dialect/sql.Tx", "dialect/sql.Conn"},
	Pinned:      []string{"dialect.Tx", "dialect/sql.Tx"},
	Recognize:   recognizeEnt,
	Follows:     entFollows,
	Preloads:    entPreloads,
	EagerAdvice: "add With%[1]s() to the query of the list and read Edges.%[1]s: Query%[1]s queries again even after With%[1]s",
	Remedies:    Remedies{Read: "an …In predicate", Insert: "CreateBulk", Update: "an …In predicate, if the values are the same", Delete: "an …In predicate", Builds: true},
}

const entPath = "entgo.io/ent"
