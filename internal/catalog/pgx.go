package catalog

const (
	pgx4 = "github.com/jackc/pgx/v4"
	pgx5 = "github.com/jackc/pgx/v5"
)

// Pgx is jackc/pgx with pgxpool. BatchResults has methods named like a handle's, but they only
// read the answers to a batch, and are therefore not listed.
var Pgx = &Library{
	Name:  "pgx",
	Paths: []string{pgx4, pgx5},
	Entries: []Entry{
		{Role: Query, Types: "Conn Tx", Names: "Query QueryRow"},
		{Role: Query, Package: "pgxpool", Types: "Pool Conn Tx", Names: "Query QueryRow"},
		{Role: Exec, Types: "Conn Tx", Names: "Exec SendBatch"},
		{Role: Exec, Package: "pgxpool", Types: "Pool Conn Tx", Names: "Exec SendBatch"},
		{Role: Write, Types: "Conn Tx", Names: "CopyFrom"},
		{Role: Write, Package: "pgxpool", Types: "Pool Conn Tx", Names: "CopyFrom"},
		{Role: Advance, Types: "Rows", Names: "Next"},
		{Role: Each, Names: "CopyFromSlice"},
		{Role: Once, Package: "pgxpool", Types: "Pool", Names: "AcquireFunc"},

		{Only: pgx4, Role: Iterate, Types: "Conn Tx", Names: "QueryFunc"},
		{Only: pgx4, Role: Iterate, Package: "pgxpool", Types: "Pool Conn Tx", Names: "QueryFunc"},
		{Only: pgx4, Role: Each, Types: "BatchResults", Names: "QueryFunc"},
		{Only: pgx4, Role: Once, Types: "Conn Tx", Names: "BeginFunc"},
		{Only: pgx4, Role: Once, Types: "Conn", Names: "BeginTxFunc"},
		{Only: pgx4, Role: Once, Package: "pgxpool", Types: "Pool Conn Tx", Names: "BeginFunc"},
		{Only: pgx4, Role: Once, Package: "pgxpool", Types: "Pool Conn", Names: "BeginTxFunc"},

		{Only: pgx5, Role: Each, Names: "ForEachRow CollectRows AppendRows CopyFromFunc"},
		{Only: pgx5, Role: Once, Names: "BeginFunc BeginTxFunc CollectOneRow CollectExactlyOneRow"},
		{Only: pgx5, Role: Once, Types: "QueuedQuery", Names: "Query QueryRow Exec"},
	},
	Handles: []string{"Conn", "Tx", "pgxpool.Pool", "pgxpool.Conn", "pgxpool.Tx"},
	Pinned:  []string{"Conn", "Tx", "pgxpool.Conn", "pgxpool.Tx"},
	Pools:   []string{"pgxpool.Pool"},
	// Both versions spell these alike, though their types come from different packages.
	Signatures: map[string]Role{
		"Query(context.Context, string, ...any) (pgx.Rows, error)":                               Query,
		"QueryRow(context.Context, string, ...any) (pgx.Row)":                                    Query,
		"Exec(context.Context, string, ...any) (pgconn.CommandTag, error)":                       Exec,
		"SendBatch(context.Context, *pgx.Batch) (pgx.BatchResults)":                              Exec,
		"CopyFrom(context.Context, pgx.Identifier, []string, pgx.CopyFromSource) (int64, error)": Write,

		"QueryFunc(context.Context, string, []any, []any, func(pgx.QueryFuncRow) error) (pgconn.CommandTag, error)": Iterate,
	},
	Remedies: Remedies{Read: "= ANY or pgx.Batch", Insert: "pgx.Batch or CopyFrom", Delete: "= ANY or pgx.Batch", Write: "pgx.Batch"},
}
