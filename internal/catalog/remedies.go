package catalog

import "strings"

// An Operation is what a query does to its rows, as far as that decides how to batch it.
type Operation uint8

// The operations.
const (
	AnyOperation Operation = iota // a plain read, or a write of which no more is known
	Aggregate
	Insert
	Update
	Delete
)

// operationWords are tried in order, on the name of a library's call or the verb of a statement.
var operationWords = []struct {
	words     string
	operation Operation
}{
	{"association. firstorcreate selectorinsert upsert", AnyOperation},
	{"delete. deleteone. deletequery. deletebuilder. .delete .forcedelete", Delete},
	{"update. updateone. updatequery. updatebuilder. .update", Update},
	{"create. createbulk. insertquery. insertbuilder. .create .insert .copyfrom", Insert},
	{".count .sum", Aggregate},
}

// OperationOf tells the operation by the name of a library's call, such as "gorm.DB.Delete".
func OperationOf(name string) Operation {
	name = strings.ToLower(name)
	for _, entry := range operationWords {
		for word := range strings.FieldsSeq(entry.words) {
			if strings.Contains(name, word) {
				return entry.operation
			}
		}
	}
	return AnyOperation
}

// OperationOfText tells the operation by the start of a statement.
func OperationOfText(oneLine string) Operation {
	text := strings.ToLower(oneLine)
	for start, operation := range map[string]Operation{
		"insert ": Insert, "replace ": Insert, "update ": Update, "delete ": Delete, "select count(": Aggregate, "select sum(": Aggregate,
	} {
		if strings.HasPrefix(text, start) {
			return operation
		}
	}
	return AnyOperation
}

// Remedies name a library's idioms for a batch. None names a column or an association, which
// would be right for some keys only.
type Remedies struct {
	Read, Insert, Update, Delete string

	Write  string // serves for any write
	Builds bool   // the idioms are those of a builder, and do not serve for a statement that is written out
}

const (
	manyRows   = "a multi-row INSERT"
	manyValues = "IN, with CASE if the values differ"
)

// Remedy names the idiom that batches an operation, or returns "". hasText says that the caller wrote the SQL.
func (l *Library) Remedy(operation Operation, writes, hasText bool) string {
	remedies := l.Remedies
	if hasText && remedies.Builds {
		remedies = Remedies{Read: "IN", Insert: manyRows, Update: manyValues, Delete: "IN"}
	}
	if !writes {
		if operation == Aggregate && remedies.Read != "" && l.SpeaksSQL() {
			return "GROUP BY"
		}
		return remedies.Read
	}
	if idiom := map[Operation]string{Insert: remedies.Insert, Update: remedies.Update, Delete: remedies.Delete}[operation]; idiom != "" {
		return idiom
	}
	return remedies.Write
}
