package catalog

import (
	"go/types"
	"slices"
	"strings"
)

// Connects reports whether a package of a data layer can open or use a connection. The others
// only define values, and are imported by such packages as uuid and decimal.
func Connects(pkgPath string) bool {
	definesValues := pkgPath == "database/sql/driver" || strings.Contains(pkgPath, "/bson") || strings.HasSuffix(pkgPath, "/pgtype")
	return !definesValues && Owner(pkgPath) != nil
}

// quietNames are the methods that may fail, or take a context, and yet change no rows: they take
// in the answer to a statement, or open a transaction.
var quietNames = strings.Fields(`Scan StructScan MapScan SliceScan ScanRow ScanRows ScanMap ScanSlice ScanStructByName ScanAll ScanOne
	Values Columns ColumnTypes Err Close NextResultSet RowsAffected LastInsertId Decode All ToSql ToSQL
	RowTo RowToAddrOf RowToMap RowToStructByName RowToStructByNameLax RowToStructByPos
	RowToAddrOfStructByName RowToAddrOfStructByNameLax RowToAddrOfStructByPos
	Context WithContext Stmt StmtContext Stmtx StmtxContext NamedStmtContext Ping PingContext
	Begin Beginx BeginTx BeginTxx MustBegin MustBeginTx`)

// gormBuilders are the methods of both GORMs that send nothing. Their signatures do not tell, as
// an error is a field of the result.
var gormBuilders = strings.Fields(`Where Or Not Model Select Omit Joins InnerJoins Group Having Order Limit Offset Distinct
	Preload Scopes Unscoped Clauses Attrs Assign MapColumns Session Debug Association Set Get InstanceSet InstanceGet
	AddError New RecordNotFound GetErrors SubQuery QueryExpr LogMode DB Migrator`)

// IsQuiet reports whether a function of a data layer, which has no Role, is known to change nothing
// in the database. Any other may: no table lists all that a library can do.
func IsQuiet(fn *types.Func) bool {
	sig, name := fn.Signature(), fn.Name()
	if !Connects(fn.Pkg().Path()) || !takesConnection(sig) {
		return true
	}
	if name == "Close" {
		return sig.Recv() != nil && (!IsHandle(sig.Recv().Type()) || declaringType(fn) == "Stmt") // of rows or a statement
	}
	if slices.Contains(quietNames, name) {
		return true
	}
	if library := Owner(fn.Pkg().Path()); (library == GORM || library == JinzhuGORM) && declaringType(fn) == "DB" {
		return slices.Contains(gormBuilders, name)
	}
	// Whatever goes to a server can fail or be cancelled.
	return !strings.HasPrefix(name, "Must") && !mentions(sig.Results(), isError) && !mentions(sig.Params(), isContext)
}

// takesConnection reports whether a function is handed anything through which it could send.
func takesConnection(sig *types.Signature) bool {
	leads := func(t types.Type) bool { return Holds(t, isConnection) }
	if recv := sig.Recv(); recv != nil {
		_, isFunc := recv.Type().Underlying().(*types.Signature) // go-redis declares its commands on one
		if isFunc || leads(recv.Type()) {
			return true
		}
	}
	return mentions(sig.Params(), leads)
}

// isConnection takes any interface of a data layer for one: a driver, a migrator, a pool.
func isConnection(t types.Type) bool {
	pkg := typeMember(t).pkg
	return IsHandle(t) || pkg == "net" && types.IsInterface(t) || types.IsInterface(t) && Connects(pkg)
}

// Holds reports whether a type passes a test, or leads to one that does through fields and elements.
func Holds(t types.Type, test func(types.Type) bool) bool {
	seen := map[types.Type]bool{}
	var holds func(types.Type) bool
	holds = func(t types.Type) bool {
		if seen[t] {
			return false
		}
		if seen[t] = true; test(t) {
			return true
		}
		switch t := t.Underlying().(type) {
		case *types.Struct:
			return slices.ContainsFunc(slices.Collect(t.Fields()), func(field *types.Var) bool { return holds(field.Type()) })
		case interface{ Elem() types.Type }:
			return holds(t.Elem())
		}
		return false
	}
	return holds(t)
}

func mentions(tuple *types.Tuple, test func(types.Type) bool) bool {
	return slices.ContainsFunc(slices.Collect(tuple.Variables()), func(v *types.Var) bool { return test(v.Type()) })
}

func isError(t types.Type) bool { return types.Identical(t, types.Universe.Lookup("error").Type()) }

func isContext(t types.Type) bool { return typeMember(t) == member{pkg: "context", typ: "Context"} }
