package ormfix

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// A Building says what becomes of a builder's call whose result is dropped.
type Building uint8

// The ways to build.
const (
	ByResult Building = iota // only query = query.Where(…) is sure to add a condition
	InPlace                  // so is query.Where(…)
)

// A Stored is a query that is built in a variable of its own, in the statements before it:
//
//	query := db.Where("owner_id = ?", id)
//	if grown {
//		query = query.Where("age > 2")
//	}
//	err := query.Find(&dogs).Error
type Stored struct {
	Var      *types.Var
	Handle   ast.Expr
	Links    []Link // that are always called
	Optional []*ast.IfStmt
	Stmts    []ast.Stmt // all of them
}

// Gather returns nil unless a handle is such a variable, and the site's call its only other use.
func Gather(site *plan.Site, handle ast.Expr, building Building, isBuilder func(Link) bool) *Stored {
	s := &Stored{Var: site.Var(handle)}
	first, value := site.Declaration(s.Var)
	query := Holder(site.Index, site.Call)
	before, _, _ := site.Siblings(query)
	start := slices.Index(before, first)
	if value == nil || start < 0 || !plan.DeclaresOne(first) {
		return nil
	}
	s.Handle, s.Links = Unchain(site.Index, value, isBuilder)
	s.Stmts = []ast.Stmt{first}
	for _, stmt := range before[start+1:] {
		if !site.Mentions(stmt, s.Var) {
			continue
		}
		if links := s.AddedBy(site.Index, stmt, building, isBuilder); links != nil {
			s.Links = append(s.Links, links...)
		} else if branch, ok := stmt.(*ast.IfStmt); ok && isPlainBranch(branch) && s.AddedBy(site.Index, branch.Body.List[0], building, isBuilder) != nil {
			s.Optional = append(s.Optional, branch)
		} else {
			return nil
		}
		s.Stmts = append(s.Stmts, stmt)
	}
	isElsewhere := func(use *ast.Ident) bool { return use.Pos() > query.Pos() && use != handle }
	if len(s.Links)+len(s.Optional) == 0 || slices.ContainsFunc(site.Uses(s.Var), isElsewhere) || s.changesBefore(site) {
		return nil
	}
	return s
}

func isPlainBranch(branch *ast.IfStmt) bool {
	return branch.Init == nil && branch.Else == nil && len(branch.Body.List) == 1
}

// AddedBy returns the calls that a statement adds to the variable's query, or nil if it does anything else.
func (s *Stored) AddedBy(x *plan.Index, stmt ast.Stmt, building Building, isBuilder func(Link) bool) []Link {
	var chain ast.Expr
	if assign, ok := stmt.(*ast.AssignStmt); ok && assign.Tok == token.ASSIGN && len(assign.Lhs) == 1 && x.Var(assign.Lhs[0]) == s.Var {
		chain = assign.Rhs[0]
	} else if call, ok := stmt.(*ast.ExprStmt); ok && building == InPlace {
		chain = call.X
	}
	if root, links := Unchain(x, chain, isBuilder); x.Var(root) == s.Var {
		return links
	}
	return nil
}

// changesBefore reports whether a name that the statements use may have another value, or meaning, at the query.
func (s *Stored) changesBefore(site *plan.Site) bool {
	for _, stmt := range s.Stmts {
		isSetBetween := func(use *ast.Ident) bool {
			return stmt.End() < use.Pos() && use.Pos() < site.Call.Pos() && site.MayChangeAt(use) && !s.holds(use)
		}
		for n := range ast.Preorder(stmt) {
			id, _ := n.(*ast.Ident)
			obj := site.Info.Uses[id]
			if obj == nil || obj == s.Var || obj.Parent() == nil {
				continue
			}
			seen := site.Visible(id.Name, site.Call.Pos())
			if seen != nil && seen.Pos() > stmt.End() && plan.Within(site.Func, seen.Pos()) || slices.ContainsFunc(site.Uses(obj), isSetBetween) {
				return true
			}
		}
	}
	return false
}

func (s *Stored) holds(n ast.Node) bool {
	return slices.ContainsFunc(s.Stmts, func(stmt ast.Stmt) bool { return plan.Encloses(stmt, n) })
}

// Links returns the site's chain of ent or bun, which may start in a variable of the query's own.
func (r *Read) Links() []Link {
	links := Chain(r.Index, r.Call)
	if last := links[len(links)-1]; strings.HasSuffix(TypeName(r.Info.TypeOf(links[0].Receiver)), "Query") {
		_, builders := r.Builders(last.Receiver, InPlace, last.IsBeside)
		return append(builders, last)
	}
	return links
}

// Builders returns the calls that lead up to the site's, whose receiver is given, and what the first is called on.
// It takes in those that are always made on a variable of the query's own.
func (r *Read) Builders(receiver ast.Expr, building Building, isBuilder func(Link) bool) (handle ast.Expr, links []Link) {
	handle, links = Unchain(r.Index, receiver, isBuilder)
	if stored := Gather(r.Site, handle, building, isBuilder); stored != nil && len(stored.Optional) == 0 {
		r.Own = stored.Stmts
		return stored.Handle, append(stored.Links, links...)
	}
	return handle, links
}
