package catalog

import (
	"go/types"
	"slices"
)

const (
	xormPath    = "xorm.io/xorm"
	xormOldPath = "github.com/go-xorm/xorm"
	xormSenders = "Engine Session Interface"

	// The signatures of these methods mention no type of xorm's.
	xormReads   = "Get Find FindAndCount Exist Count Sum SumInt Sums SumsInt"
	xormWrites  = "Insert InsertOne Update Delete"
	xormQueries = "Query QueryString QueryInterface"
)

// Xorm is xorm.io/xorm. A Session is not pinned, as it uses the pool outside a transaction.
var Xorm = &Library{
	Name:  "xorm",
	Paths: []string{xormPath, xormOldPath},
	Entries: []Entry{
		{Role: Read, Types: xormSenders, Names: xormReads + " Rows"},
		{Role: Read, Types: "Session", Names: "GetOrError", Only: xormPath},
		{Role: Read, Types: "EngineGroup", Names: "Rows", Only: xormPath},
		{Role: Iterate, Types: xormSenders, Names: "Iterate"},
		{Role: Write, Types: xormSenders, Names: xormWrites},
		{Role: Write, Types: "Session", Names: "InsertMulti"},
		{Role: Query, Types: xormSenders, Names: xormQueries},
		{Role: Query, Types: "EngineGroup", Names: xormQueries, Only: xormPath},
		{Role: Query, Types: "Session", Names: "QuerySliceString"},
		{Role: Exec, Types: xormSenders, Names: "Exec"},
		{Role: Prepare, Types: xormSenders, Names: "SQL"},
		{Role: Prepare, Types: "Engine Session", Names: "Sql", Only: xormOldPath},
		{Role: Locate, Types: xormSenders, Names: "Table"},
		{Role: Once, Types: "Engine", Names: "Transaction"},
		{Role: Advance, Types: "Rows", Names: "Next"},
	},
	Handles: []string{"Engine", "EngineGroup", "Session", "Interface", "EngineInterface"},
	Pools:   []string{"Engine", "EngineGroup", "EngineInterface"},
	Signatures: map[string]Role{
		"Exec(...any) (sql.Result, error)":    Exec,
		"Iterate(any, xorm.IterFunc) (error)": Iterate,
		"Rows(any) (*xorm.Rows, error)":       Read,
		"SQL(any, ...any) (*xorm.Session)":    Prepare,
		"Table(any) (*xorm.Session)":          Locate,
	},
	Recognize: recognizeXormInterface,
	Remedies:  Remedies{Read: "In", Insert: "Insert with a slice", Update: manyValues, Delete: "In", Builds: true},
}

var xormPlainRoles = rolesByName(map[Role]string{Read: xormReads, Write: xormWrites, Query: xormQueries})

// recognizeXormInterface finds the methods of an application's interface for "engine or session".
// Get(...any) (bool, error) could be anything, so another method must return a Session.
func recognizeXormInterface(callee Callee) Role {
	role := xormPlainRoles[callee.Func.Name()]
	if role == None || callee.Receiver == nil {
		return None
	}
	iface, ok := callee.Receiver.Underlying().(*types.Interface)
	if !ok {
		return None
	}
	for method := range iface.Methods() {
		for result := range method.Signature().Results().Variables() {
			if isXormSession(result.Type()) && hasSameMethod(Named(result.Type()), callee.Func) {
				return role
			}
		}
	}
	return None
}

func isXormSession(t types.Type) bool {
	m := typeMember(t)
	return m.typ == "Session" && (m.pkg == xormPath || m.pkg == xormOldPath)
}

func hasSameMethod(named *types.Named, fn *types.Func) bool {
	return slices.ContainsFunc(slices.Collect(named.Methods()), func(method *types.Func) bool {
		return method.Name() == fn.Name() && types.Identical(method.Type(), fn.Type())
	})
}
