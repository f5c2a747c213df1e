package catalog

// Squirrel is Masterminds/squirrel. A builder's type tells its verb, so a Scan of an insert writes.
var Squirrel = &Library{
	Name:  "squirrel",
	Paths: []string{"github.com/Masterminds/squirrel"},
	Entries: []Entry{
		{Role: Read, Types: "SelectBuilder", Names: "Exec ExecContext Query QueryContext QueryRow QueryRowContext Scan ScanContext"},
		{Role: Write, Types: "InsertBuilder UpdateBuilder DeleteBuilder", Names: "Exec ExecContext Query QueryContext QueryRowContext ScanContext"},
		{Role: Write, Types: "InsertBuilder UpdateBuilder", Names: "QueryRow Scan"},
		{Role: Build, Verb: "SELECT", Types: "SelectBuilder", Names: "ToSql MustSql"},
		{Role: Build, Verb: "INSERT", Types: "InsertBuilder", Names: "ToSql MustSql"},
		{Role: Build, Verb: "UPDATE", Types: "UpdateBuilder", Names: "ToSql MustSql"},
		{Role: Build, Verb: "DELETE", Types: "DeleteBuilder", Names: "ToSql MustSql"},
		{Role: Locate, Types: "SelectBuilder DeleteBuilder", Names: "From"},
		{Role: Locate, Types: "InsertBuilder", Names: "Into"},
		{Role: Locate, Types: "UpdateBuilder", Names: "Table"},
		{Role: Locate, Types: "StatementBuilderType", Names: "Insert Replace Update Delete"},
		{Role: Query, Names: "QueryWith QueryContextWith QueryRowWith QueryRowContextWith"},
		{Role: Exec, Names: "ExecWith ExecContextWith"},
		{Role: Query, Types: "StmtCache", Names: "Query QueryContext QueryRow QueryRowContext"},
		{Role: Exec, Types: "StmtCache", Names: "Exec ExecContext"},
		{Role: Prepare, Types: "StmtCache", Names: "Prepare PrepareContext"},
	},
	Handles: []string{"StmtCache"},
	// The other methods of squirrel's runners have the signatures of database/sql.
	Signatures: map[string]Role{
		"QueryRow(string, ...any) (squirrel.RowScanner)":                         Query,
		"QueryRowContext(context.Context, string, ...any) (squirrel.RowScanner)": Query,
	},
	Remedies: Remedies{Read: "squirrel.Eq with a slice", Insert: "Values for each row", Update: manyValues, Delete: "squirrel.Eq with a slice"},
}
