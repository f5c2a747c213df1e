package catalog

import (
	"go/types"
	"slices"
	"strings"
)

// An entKind is one of the kinds of type that ent generates.
type entKind uint8

const (
	entOther  entKind = iota
	entReader         // DogQuery, DogSelect, DogGroupBy and their selector
	entWriter         // DogCreate, DogCreateBulk, DogUpdate, DogDeleteOne, DogUpsertOne and the like
	entClient         // DogClient
	entEntity         // Dog
	entConfig         // config, to which the sql/execquery feature adds methods
)

// entSenders holds the generated methods that take a context and send, without their X twins.
var entSenders = map[entKind]map[string]Role{
	entReader: rolesByName(map[Role]string{
		Read: "All First FirstID Only OnlyID IDs Count Exist Scan String Strings Int Ints Float64 Float64s Bool Bools",
	}),
	entWriter: rolesByName(map[Role]string{Write: "Save Exec ID"}),
	entClient: {"Get": Read},
	entConfig: {"QueryContext": Query, "ExecContext": Exec},
}

// entBuilders holds how the names of the generated methods that return a builder begin.
var entBuilders = map[entKind][]string{
	entReader: strings.Fields("Where Limit Offset Unique Order Query With Clone GroupBy Select Aggregate Modify ForUpdate ForShare"),
	entWriter: strings.Fields("Where Set Add Append Clear Remove Select Modify OnConflict Update Ignore DoNothing"),
	entClient: strings.Fields("Query Create Update Delete"),
	entEntity: strings.Fields("Query Update"),
}

// recognizeEnt knows a generated method by its receiver, name and signature together. Any other
// method in the generated package is left to be analysed like the rest of the application.
func recognizeEnt(callee Callee) Role {
	fn := callee.Func
	sig := fn.Signature()
	if sig.Recv() == nil || !isEntPackage(fn.Pkg()) {
		return None
	}
	kind := entKindOf(sig.Recv().Type())
	if sig.Params().Len() > 0 && typeMember(sig.Params().At(0).Type()) == (member{pkg: "context", typ: "Context"}) {
		return entSenders[kind][strings.TrimSuffix(fn.Name(), "X")]
	}
	if sig.Results().Len() != 1 {
		return None
	}
	switch result := entKindOf(sig.Results().At(0).Type()); {
	case result != entReader && result != entWriter:
		return None
	case kind == entClient && fn.Name() == "MapCreateBulk":
		return Each
	case slices.ContainsFunc(entBuilders[kind], func(prefix string) bool { return strings.HasPrefix(fn.Name(), prefix) }):
		return Build
	}
	return None
}

// IsEntClient reports whether t is, or points to, the Client that ent generates.
func IsEntClient(t types.Type) bool {
	named := Named(t)
	return named != nil && named.Obj().Name() == "Client" && named.Obj().Pkg() != nil && isEntPackage(named.Obj().Pkg())
}

// isEntPackage looks for the config struct, with its driver, that every version of ent generates.
func isEntPackage(pkg *types.Package) bool {
	config, ok := pkg.Scope().Lookup("config").(*types.TypeName)
	if !ok {
		return false
	}
	driver := structField(config.Type(), "driver")
	return driver != nil && typeMember(driver.Type()) == member{pkg: entPath + "/dialect", typ: "Driver"}
}

// entKindOf goes by unexported fields, as an entity may have a name like SavedQuery or
// OAuthClient but exports the fields of its schema.
func entKindOf(t types.Type) entKind {
	named := Named(t)
	if named == nil {
		return entOther
	}
	fields, ok := named.Underlying().(*types.Struct)
	if !ok {
		return entOther
	}
	name := named.Obj().Name()
	has := func(field string) bool { return structField(named, field) != nil }
	switch {
	case name == "config":
		return entConfig
	case name == "selector", has("selector"), has("config") && has("path"):
		return entReader
	case has("config") && (has("mutation") || has("builders")):
		return entWriter
	case fields.NumFields() == 1 && wrapsEntWriter(name, fields.Field(0)):
		return entWriter
	case fields.NumFields() == 1 && has("config") && strings.HasSuffix(name, "Client"):
		return entClient
	case has("config"):
		return entEntity
	}
	return entOther
}

// wrapsEntWriter recognises DogDeleteOne and the upserts, whose only field is another builder.
func wrapsEntWriter(name string, field *types.Var) bool {
	wraps := strings.HasSuffix(name, "DeleteOne") || strings.HasSuffix(name, "UpsertOne") || strings.HasSuffix(name, "UpsertBulk")
	return wraps && structField(field.Type(), "config") != nil
}
