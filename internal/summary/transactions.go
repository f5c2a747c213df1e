package summary

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/loops"
	"github.com/nplusonelint/nplusonelint/internal/sqltext"
)

// A handle is what a statement is sent through, at the start of its chain of calls.
type handle struct {
	kind catalog.HandleKind
	from []origin // if its type does not tell whether it is a transaction

	ofEntClient bool // client.Dog, as opposed to tx.Dog
}

func (m *marker) handleOf(common *ssa.CallCommon) handle {
	root := handleAmong(common)
	for root != nil {
		call, isCall := root.(*ssa.Call)
		if !isCall || !isOfLibrary(&call.Call) || handleAmong(&call.Call) == nil {
			return handle{catalog.KindOfHandle(root.Type()), m.trace(root), isOfEntClient(root)}
		}
		switch callee := loops.Callee(&call.Call).Func; {
		case beginsTransaction(callee), slices.ContainsFunc(loops.Users(call), isBegin):
			return handle{kind: catalog.Transaction}
		case callee.Name() == "NewSession": // xorm's, on which any code may call Begin
			return handle{from: only(fromUnknown)}
		}
		root = handleAmong(&call.Call)
	}
	return handle{from: only(fromUnknown)}
}

func isOfEntClient(v ssa.Value) bool {
	owner, field := loops.FieldOf(loops.Loaded(v))
	return field != nil && catalog.IsEntClient(owner.Type())
}

func isOfLibrary(common *ssa.CallCommon) bool {
	callee := loops.Callee(common).Func
	return loops.IsLibraryMethod(common) || callee != nil && callee.Pkg() != nil && catalog.Owner(callee.Pkg().Path()) != nil
}

// handleAmong returns the receiver of a method, or the handle that a function such as gorm.G is given.
func handleAmong(common *ssa.CallCommon) ssa.Value {
	operands := loops.Operands(common)
	if loops.Callee(common).Receiver != nil {
		return operands[0]
	}
	if i := slices.IndexFunc(operands, func(v ssa.Value) bool { return catalog.IsHandle(v.Type()) }); i >= 0 {
		return operands[i]
	}
	return nil
}

// isBegin finds xorm's session.Begin(), which turns its receiver into a transaction.
func isBegin(instr ssa.Instruction) bool {
	call, ok := instr.(*ssa.Call)
	return ok && strings.HasSuffix(calleeName(call), "xorm.Session).Begin")
}

func beginsTransaction(fn *types.Func) bool {
	name := strings.TrimPrefix(fn.Name(), "Must")
	return strings.HasPrefix(name, "Begin") || slices.Contains([]string{"Tx", "Transaction", "RunInTx", "RunInTransaction"}, name)
}

// noteTransaction leaves out generated code, which can begin one only for a caller that is noted.
func (m *marker) noteTransaction(callee *types.Func, site ssa.CallInstruction) {
	sig := callee.Signature()
	if callee.Name() != "Client" && !beginsTransaction(callee) {
		return
	}
	if m.body.out.inTest || m.pkg.isGenerated(site.Pos()) {
		return
	}
	gives := func(test func(types.Type) bool) bool {
		return sig.Results().Len() > 0 && test(sig.Results().At(0).Type())
	}
	switch {
	case callee.Name() == "Client":
		if sig.Recv() != nil && gives(catalog.IsEntClient) { // of a transaction, or of a mutation in one
			m.pkg.makesClientOfTransaction = true
		}
	case catalog.Connects(callee.Pkg().Path()), gives(func(t types.Type) bool { return catalog.Holds(t, catalog.IsHandle) }):
		m.pkg.beginsTransaction = true
	}
}

// noteGenerated records the extent of a file that a tool wrote.
func (p *Package) noteGenerated(file *ast.File) {
	if ast.IsGenerated(file) {
		p.generated = append(p.generated, span{file.FileStart, file.FileEnd})
	}
}

func (p *Package) isGenerated(pos token.Pos) bool {
	return slices.ContainsFunc(p.generated, func(file span) bool { return file.holds(pos) })
}

// mayBePostgresTransaction reports whether one failed statement may fail all that follow it.
func (p *Program) mayBePostgresTransaction(h handle) bool {
	if p.setting == nil {
		p.setting = p.readSetting()
	}
	switch {
	case p.setting.withoutPostgres, h.kind == catalog.Pool:
		return false
	case h.kind == catalog.Transaction:
		return true
	case p.setting.withoutTransactions, h.ofEntClient && p.setting.clientsArePools:
		return false
	}
	return p.setting.poolsMayBeTransactions || slices.ContainsFunc(p.resolve(h.from), func(o origin) bool {
		if o.Kind == fromType && o.obj != nil {
			return catalog.KindOfHandle(o.obj.Type()) != catalog.Pool
		}
		return o.Kind != fromPool && o.Kind != fromNothing && o.Kind != fromClause && o.Kind != fromRelation
	})
}

// A setting is what the program as a whole says of its transactions.
type setting struct {
	withoutPostgres        bool // it imports the driver of another database, and none for PostgreSQL
	withoutTransactions    bool // it is a command, so no importer hands one in, and it begins none
	clientsArePools        bool // it is a command, and never calls Client on an ent transaction
	poolsMayBeTransactions bool // GORM or ent is opened on a sql.Tx
}

func (p *Program) readSetting() *setting {
	var imports []string
	s := &setting{}
	var isCommand, begins, makesClient bool
	for _, pkg := range p.ordered {
		isCommand, begins = isCommand || pkg.types.Name() == "main", begins || pkg.beginsTransaction
		makesClient = makesClient || pkg.makesClientOfTransaction
		for _, imported := range pkg.types.Imports() {
			imports = append(imports, imported.Path())
		}
		for _, c := range pkg.conversions {
			s.poolsMayBeTransactions = s.poolsMayBeTransactions || opensOnTransaction(c)
		}
	}
	if p.whole {
		dialect := sqltext.InferDialect("", imports, "")
		s.withoutPostgres = dialect == sqltext.MySQL || dialect == sqltext.SQLite
		s.withoutTransactions = isCommand && !begins
		s.clientsArePools = isCommand && !makesClient && !s.poolsMayBeTransactions
	}
	return s
}

func opensOnTransaction(c conversion) bool {
	return catalog.IsPinned(c.from) && slices.Contains([]string{"gorm.io/gorm.ConnPool", "entgo.io/ent/dialect/sql.ExecQuerier"}, typeID(c.to))
}
