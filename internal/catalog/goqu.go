package catalog

const goquScans = "ScanStruct ScanStructContext ScanStructs ScanStructsContext ScanVal ScanValContext ScanVals ScanValsContext"

// Goqu is doug-martin/goqu. Datasets that write are run through an exec.QueryExecutor.
var Goqu = &Library{
	Name:  "goqu",
	Paths: []string{"github.com/doug-martin/goqu/v9"},
	Entries: []Entry{
		{Role: Read, Types: "SelectDataset", Names: goquScans + " Count CountContext Pluck PluckContext"},
		{Role: Read, Package: "exec", Types: "QueryExecutor", Names: goquScans + " Query QueryContext Scanner ScannerContext"},
		{Role: Exec, Package: "exec", Types: "QueryExecutor", Names: "Exec ExecContext"},
		{Role: Query, Types: "Database TxDatabase", Names: goquScans + " Query QueryContext QueryRow QueryRowContext"},
		{Role: Exec, Types: "Database TxDatabase", Names: "Exec ExecContext"},
		{Role: Prepare, Types: "Database TxDatabase", Names: "Prepare PrepareContext"},
		{Role: Build, Verb: "SELECT", Types: "SelectDataset", Names: "ToSQL Executor"},
		{Role: Build, Verb: "INSERT", Types: "InsertDataset", Names: "ToSQL Executor"},
		{Role: Build, Verb: "UPDATE", Types: "UpdateDataset", Names: "ToSQL Executor"},
		{Role: Build, Verb: "DELETE", Types: "DeleteDataset", Names: "ToSQL Executor"},
		{Role: Locate, Types: "Database TxDatabase", Names: "From Insert Update Delete Truncate"},
		{Role: Locate, Types: "SelectDataset", Names: "From"},
		{Role: Advance, Package: "exec", Types: "Scanner", Names: "Next"},
		{Role: Once, Types: "Database", Names: "WithTx"},
		{Role: Once, Types: "TxDatabase", Names: "Wrap"},
	},
	Handles:  []string{"Database", "TxDatabase"},
	Pinned:   []string{"TxDatabase"},
	Remedies: Remedies{Read: "goqu.Ex with a slice", Insert: "Rows with a slice", Update: manyValues, Delete: "goqu.Ex with a slice", Builds: true},
}
