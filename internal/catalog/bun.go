package catalog

const bunWrites = "InsertQuery UpdateQuery DeleteQuery MergeQuery"

// Bun is uptrace/bun. Scan and Exec differ only in what they return, so the type of the query
// gives the verb. The methods of Stmt are promoted from database/sql.
var Bun = &Library{
	Name:  "bun",
	Paths: []string{"github.com/uptrace/bun"},
	Entries: []Entry{
		{Role: Read, Types: "SelectQuery", Names: "Scan Exec Rows Count Exists ScanAndCount"},
		{Role: Write, Types: bunWrites, Names: "Scan Exec"},
		{Role: Query, Types: "RawQuery", Names: "Scan"},
		{Role: Exec, Types: "RawQuery", Names: "Exec"},
		{Role: Query, Types: "DB Tx", Names: "Query QueryRow"},
		{Role: Query, Types: "DB Tx Conn IConn", Names: "QueryContext QueryRowContext"},
		{Role: Exec, Types: "DB Tx", Names: "Exec"},
		{Role: Exec, Types: "DB Tx Conn IConn", Names: "ExecContext"},
		{Role: Prepare, Types: "DB Tx Conn IDB", Names: "NewRaw"},
		{Role: Prepare, Types: "DB", Names: "Prepare PrepareContext"},
		{Role: Prepare, Names: "NewRawQuery"},
		{Role: Locate, Types: "SelectQuery " + bunWrites, Names: "Table TableExpr ModelTableExpr"},
		{Role: Once, Types: "DB Tx Conn IDB", Names: "RunInTx"},
	},
	Handles: []string{"DB", "Tx", "Conn", "Stmt", "IDB", "IConn"},
	Pinned:  []string{"Tx", "Conn"},
	Pools:   []string{"DB"},
	Signatures: map[string]Role{
		"NewRaw(string, ...any) (*bun.RawQuery)": Prepare,
		"NewSelect() (*bun.SelectQuery)":         Build,
		"NewInsert() (*bun.InsertQuery)":         Build,
		"NewUpdate() (*bun.UpdateQuery)":         Build,
		"NewDelete() (*bun.DeleteQuery)":         Build,
	},
	Preloads: byMethod("Relation"),
	Remedies: Remedies{Read: `"… IN (?)"`, Insert: "a slice as the Model", Update: "a slice as the Model, with Bulk", Delete: `"… IN (?)"`, Builds: true},
}
