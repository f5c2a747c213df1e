package catalog

const (
	goPG9  = "github.com/go-pg/pg/v9"
	goPG10 = "github.com/go-pg/pg/v10"

	goPGQueries = "Query QueryContext QueryOne QueryOneContext"
	goPGExecs   = "Exec ExecContext ExecOne ExecOneContext"
	goPGWrites  = "Insert Update Delete ForceDelete"
)

// GoPG is go-pg/pg. DB and Conn get their methods from baseDB. COPY is a batch, and so is not listed.
var GoPG = &Library{
	Name:  "go-pg",
	Paths: []string{goPG10, goPG9},
	Entries: []Entry{
		{Role: Query, Types: "baseDB Tx Stmt", Names: goPGQueries},
		{Role: Exec, Types: "baseDB Tx Stmt", Names: goPGExecs},
		{Role: Prepare, Types: "baseDB Tx", Names: "Prepare"},
		{Role: Once, Types: "baseDB Tx", Names: "RunInTransaction"},
		{Role: Query, Package: "orm", Types: "DB", Names: goPGQueries},
		{Role: Exec, Package: "orm", Types: "DB", Names: goPGExecs},

		{Role: Read, Package: "orm", Types: "Query", Names: "Select First Last Count CountEstimate Exists SelectAndCount SelectAndCountEstimate"},
		{Role: Iterate, Package: "orm", Types: "Query", Names: "ForEach"},
		{Role: Write, Package: "orm", Types: "Query", Names: goPGWrites + " UpdateNotZero SelectOrInsert"},
		{Role: Query, Package: "orm", Types: "Query", Names: "Query QueryOne"},
		{Role: Exec, Package: "orm", Types: "Query", Names: "Exec ExecOne"},
		{Role: Locate, Package: "orm", Types: "Query", Names: "Table TableExpr"},

		{Only: goPG10, Role: Query, Types: "DBI", Names: goPGQueries},
		{Only: goPG10, Role: Exec, Types: "DBI", Names: goPGExecs},
		{Only: goPG10, Role: Once, Types: "DBI", Names: "RunInTransaction"},

		{Only: goPG9, Role: Read, Types: "baseDB Tx", Names: "Select"},
		{Only: goPG9, Role: Write, Types: "baseDB Tx", Names: goPGWrites},
		{Only: goPG9, Role: Read, Package: "orm", Types: "DB", Names: "Select"},
		{Only: goPG9, Role: Write, Package: "orm", Types: "DB", Names: goPGWrites},
		{Only: goPG9, Role: Read, Package: "orm", Names: "Select"},
		{Only: goPG9, Role: Write, Package: "orm", Names: goPGWrites},
	},
	Handles: []string{"DB", "Conn", "baseDB", "Tx", "Stmt", "DBI", "orm.DB"},
	Pinned:  []string{"Tx", "Conn"},
	Signatures: map[string]Role{
		"Query(any, any, ...any) (orm.Result, error)":                            Query,
		"QueryOne(any, any, ...any) (orm.Result, error)":                         Query,
		"QueryContext(context.Context, any, any, ...any) (orm.Result, error)":    Query,
		"QueryOneContext(context.Context, any, any, ...any) (orm.Result, error)": Query,
		"Exec(any, ...any) (orm.Result, error)":                                  Exec,
		"ExecOne(any, ...any) (orm.Result, error)":                               Exec,
		"ExecContext(context.Context, any, ...any) (orm.Result, error)":          Exec,
		"ExecOneContext(context.Context, any, ...any) (orm.Result, error)":       Exec,
		"Model(...any) (*orm.Query)":                                             Build,
		"ModelContext(context.Context, ...any) (*orm.Query)":                     Build,
	},
	Preloads: byMethod("Relation"),
	Remedies: Remedies{Read: "WhereIn", Insert: "a slice as the Model", Update: "a slice as the Model", Delete: "WhereIn", Builds: true},
}
