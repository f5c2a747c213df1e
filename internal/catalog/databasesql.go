package catalog

// DatabaseSQL is the standard library's database/sql.
var DatabaseSQL = &Library{
	Name:  "database/sql",
	Paths: []string{"database/sql"},
	Entries: []Entry{
		{Role: Query, Types: "DB Tx Stmt", Names: "Query QueryRow"},
		{Role: Query, Types: "DB Tx Stmt Conn", Names: "QueryContext QueryRowContext"},
		{Role: Exec, Types: "DB Tx Stmt", Names: "Exec"},
		{Role: Exec, Types: "DB Tx Stmt Conn", Names: "ExecContext"},
		{Role: Prepare, Types: "DB Tx", Names: "Prepare"},
		{Role: Prepare, Types: "DB Tx Conn", Names: "PrepareContext"},
		{Role: Advance, Types: "Rows", Names: "Next"},
	},
	Handles: []string{"DB", "Tx", "Conn", "Stmt"},
	Pinned:  []string{"Tx", "Conn"},
	Pools:   []string{"DB"},
	Signatures: map[string]Role{
		"Query(string, ...any) (*sql.Rows, error)":                         Query,
		"QueryContext(context.Context, string, ...any) (*sql.Rows, error)": Query,
		"QueryRow(string, ...any) (*sql.Row)":                              Query,
		"QueryRowContext(context.Context, string, ...any) (*sql.Row)":      Query,
		"Exec(string, ...any) (sql.Result, error)":                         Exec,
		"ExecContext(context.Context, string, ...any) (sql.Result, error)": Exec,
		"Prepare(string) (*sql.Stmt, error)":                               Prepare,
		"PrepareContext(context.Context, string) (*sql.Stmt, error)":       Prepare,
	},
	Remedies: Remedies{Read: "IN", Insert: manyRows, Update: manyValues, Delete: "IN"},
}
