package sqltext

// A Select is the shape of a SELECT statement. Its spans point into Text; its names are in lower
// case and without quotes.
type Select struct {
	Text string

	Distinct bool
	Items    []Item
	From     []Table // the first table, then those joined to it
	Where    []Term  // joined by AND; a condition with OR at its top is one term
	GroupBy  []Expr
	OrderBy  []Expr // each with its direction

	// These leave out their keywords. Limit and Offset also come from MySQL's LIMIT m, n.
	Having, Limit, Offset Span

	Tables   Span // all of From, with the join conditions
	Lock     Span // FOR UPDATE and the like
	Compound Span // from UNION, INTERSECT or EXCEPT to the end; the clauses above are those before it

	// These cover the whole statement, subqueries included.
	Subqueries   []Span
	Calls        []Call
	Placeholders []Placeholder
	Numbered     bool // $1, not ?
	Window       bool // has OVER
}

// An Expr is an expression, with its column if it is nothing else.
type Expr struct {
	Span
	Column  Column
	Ordinal bool // starts with a literal, which in ORDER BY or GROUP BY may be the number of an item
}

// A Column is a reference such as name or t.name. Its Span is absent if there is none.
type Column struct {
	Span
	Table, Name string
}

// An Item is one entry of the select list. Its Expr leaves out the alias.
type Item struct {
	Expr
	Alias string
	Star  bool // * or t.*
}

// A Join says how a table is combined with those before it.
type Join uint8

// The kinds of join. The first table has NoJoin; a comma is a CrossJoin.
const (
	NoJoin Join = iota
	InnerJoin
	LeftJoin
	RightJoin
	FullJoin
	CrossJoin
)

// A Table is one entry of FROM.
type Table struct {
	Span // the table and its alias

	Name  string // "" for a subquery
	Alias string
	Ref   Span // the text by which columns refer to it
	Join  Join
	On    []Term
	Using bool // USING or NATURAL
}

// A Term is one operand of AND.
type Term struct {
	Span

	// Left and Right are present if the term is an equation of columns, placeholders or literals.
	Left, Right Expr
}

// A Placeholder is a parameter.
type Placeholder struct {
	Span
	Arg int // index of the argument that it takes
}

// A Call is the use of a function.
type Call struct {
	Span // of the name
	Name string
	Kind FuncKind
}

// A FuncKind says what the result of a function depends on.
type FuncKind uint8

// The kinds of function. One that the application defined is an UnknownFunc, and may be anything.
const (
	UnknownFunc FuncKind = iota
	Scalar               // its arguments alone
	Aggregate            // all the rows of a group
	Volatile             // time, chance or the state of the session
)

func funcKind(name string) FuncKind {
	switch name {
	case "abs", "cast", "ceil", "char_length", "coalesce", "concat", "concat_ws", "floor", "greatest", "hex",
		"if", "ifnull", "iif", "least", "length", "lower", "ltrim", "nullif", "replace", "round", "rtrim",
		"substr", "substring", "trim", "upper":
		return Scalar
	case "array_agg", "avg", "bit_and", "bit_or", "bool_and", "bool_or", "count", "every", "group_concat",
		"json_agg", "json_arrayagg", "json_group_array", "jsonb_agg", "max", "min", "string_agg", "sum", "total":
		return Aggregate
	case "changes", "clock_timestamp", "curdate", "current_date", "current_time", "current_timestamp",
		"currval", "curtime", "gen_random_uuid", "get_lock", "last_insert_id", "last_insert_rowid", "lastval",
		"localtime", "localtimestamp", "nextval", "now", "pg_advisory_lock", "pg_sleep", "rand", "random",
		"setval", "sleep", "sysdate", "utc_date", "utc_time", "utc_timestamp", "uuid":
		return Volatile
	}
	return UnknownFunc
}
