package catalog

import "go/types"

const genFieldPath = "gorm.io/gen/field"

// GORMGen is the code that gorm.io/gen generates, and the methods that it has from gen.DO.
var GORMGen = &Library{
	Name:      "GORM Gen",
	Recognize: recognizeGen,
	Remedies:  Remedies{Read: "In", Insert: "CreateInBatches", Update: manyValues, Delete: "In", Builds: true},
}

var genRoles = rolesByName(map[Role]string{
	Read:  "First Take Last Find FindInBatch FindInBatches FindByPage FirstOrInit Count Pluck Scan ScanByPage Row Rows",
	Write: "Create CreateInBatches FirstOrCreate Save Update UpdateSimple Updates UpdateColumn UpdateColumnSimple UpdateColumns Delete",
	Build: `WithContext Debug ReadDB WriteDB Session Clauses Returning Where Not Or Select Omit Distinct Order Group Having
		Limit Offset Join LeftJoin RightJoin Joins Preload Scopes Unscoped Attrs Assign Columns`,
})

// recognizeGen leaves the methods that are generated from SQL templates to be analysed like the rest of the application.
func recognizeGen(callee Callee) Role {
	role, recv := genRoles[callee.Func.Name()], callee.Func.Signature().Recv()
	if role == None || recv == nil {
		return None
	}
	if typeMember(recv.Type()) == (member{pkg: "gorm.io/gen", typ: "DO"}) || GenKindOf(recv.Type()) != NotGen {
		return role
	}
	return None
}

// A GenKind is one of the kinds of type that GORM Gen generates.
type GenKind uint8

// The kinds.
const (
	NotGen     GenKind = iota
	GenTables          // Query, and what its WithContext returns
	GenTable           // dog, with a field for each column
	GenBuilder         // dogDo and IDogDo
)

// GenKindOf judges a type, or a pointer to one.
func GenKindOf(t types.Type) GenKind {
	named := Named(t)
	if named == nil {
		return NotGen
	}
	if all := structField(named, "ALL"); all != nil && typeMember(all.Type()) == (member{pkg: genFieldPath, typ: "Asterisk"}) {
		return GenTable
	}
	if isGenBuilder(named) {
		return GenBuilder
	}
	if fields, ok := named.Underlying().(*types.Struct); ok && fields.NumFields() > 0 && (named.Obj().Name() == "Query" || named.Obj().Name() == "queryCtx") {
		if last := fields.Field(fields.NumFields() - 1).Type(); isGenBuilder(last) || structField(last, "ALL") != nil {
			return GenTables
		}
	}
	return NotGen
}

// LeadsToQueries reports whether a type is a handle, or what ent or Gen generates in place of one.
func LeadsToQueries(t types.Type) bool {
	return IsHandle(t) || IsEntClient(t) || GenKindOf(t) != NotGen
}

func isGenBuilder(t types.Type) bool {
	obj, _, _ := types.LookupFieldOrMethod(t, true, nil, "WithResult")
	method, ok := obj.(*types.Func)
	return ok && method.Signature().Results().Len() == 1 && typeMember(method.Signature().Results().At(0).Type()) == member{pkg: "gorm.io/gen", typ: "ResultInfo"}
}
