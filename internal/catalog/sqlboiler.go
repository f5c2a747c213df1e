package catalog

const (
	boilerPath    = "github.com/aarondl/sqlboiler/v4"
	boilerOldPath = "github.com/volatiletech/sqlboiler/v4"
)

// SQLBoiler is sqlboiler. The table holds its raw queries; the models are generated. The methods
// of its executors have the signatures of database/sql.
var SQLBoiler = &Library{
	Name:  "sqlboiler",
	Paths: []string{boilerPath, boilerOldPath},
	Entries: []Entry{
		{Role: Query, Package: "queries", Types: "Query", Names: "Bind BindG BindP Query QueryP QueryContext QueryRow QueryRowContext"},
		{Role: Exec, Package: "queries", Types: "Query", Names: "Exec ExecP ExecContext"},
		{Role: Prepare, Package: "queries", Names: "Raw RawG"},
		{Only: boilerPath, Role: Query, Package: "queries", Types: "Query", Names: `BindGP QueryG QueryGP QueryRowG QueryRowContextG
			QueryContextG QueryContextP QueryContextGP`},
		{Only: boilerPath, Role: Exec, Package: "queries", Types: "Query", Names: "ExecG ExecGP ExecContextG ExecContextP ExecContextGP"},
	},
	Handles:     []string{"boil.Executor", "boil.ContextExecutor", "boil.Transactor", "boil.ContextTransactor"},
	Pinned:      []string{"boil.Transactor", "boil.ContextTransactor"},
	Recognize:   recognizeBoiler,
	Follows:     boilerFollows,
	EagerAdvice: `add qm.Load("%[1]s") to the query of the list and read R.%[1]s`,
	Remedies:    Remedies{Read: "qm.WhereIn", Insert: manyRows, Update: "UpdateAll, if the values are the same", Delete: "DeleteAll", Builds: true},
}
