package impact

import (
	"go/ast"
	"go/token"
	"go/types"
	"regexp"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/finding"
	"github.com/nplusonelint/nplusonelint/internal/hazard"
	"github.com/nplusonelint/nplusonelint/internal/summary"
)

// A scene is a finding in its loop and function. Its methods are the tests of the table.
type scene struct {
	*finding.Finding
	summary.Surroundings
	info *types.Info

	path   []ast.Node // from the call up to the file
	body   ast.Node   // of the loop, or the call that iterates
	inLoop hazard.Places

	isPagedBefore, writesOutsideLoop bool
}

// A function is what is known of a declaration, for all its loops.
type function struct {
	firstWrite token.Pos
	pagedFrom  token.Pos // it has both spoken of paging and read something, or is named for paging
}

func (r *Ranker) scene(f *finding.Finding) *scene {
	s := &scene{Finding: f, info: r.pkg.Info, body: f.Loop, path: pathTo(r.pkg.FileAt(f.Pos), f.Pos, f.End)}
	switch loop := f.Loop.(type) {
	case *ast.RangeStmt:
		s.body = loop.Body
	case *ast.ForStmt:
		s.body = loop.Body
	}
	s.Surroundings, s.inLoop = r.program.Surroundings(r.pkg.Types, s.path[0], f.Loop), r.hazards(s.body.Pos(), s.body.End())
	decl := s.path[max(0, len(s.path)-2)]
	around := r.function(decl)
	s.isPagedBefore = around.pagedFrom.IsValid() && around.pagedFrom < f.Loop.Pos()
	if s.writesOutsideLoop = around.firstWrite.IsValid(); f.Loop.Pos() <= around.firstWrite && around.firstWrite < f.Loop.End() {
		s.writesOutsideLoop = meets(r.hazards(f.Loop.End(), decl.End()), hazard.Writes)
	}
	return s
}

func (r *Ranker) hazards(from, to token.Pos) hazard.Places {
	return r.program.Hazards(r.pkg.Types, from, to)
}

var paging = regexp.MustCompile(`(?i)page|paging|limit|offset`)

func (r *Ranker) function(decl ast.Node) function {
	found, known := r.functions[decl]
	if known {
		return found
	}
	places := r.hazards(decl.Pos(), decl.End())
	found.firstWrite = places[hazard.Writes].Pos
	for n := range ast.Preorder(decl) {
		if id, ok := n.(*ast.Ident); ok && paging.MatchString(id.Name) {
			found.pagedFrom = max(id.Pos(), places[hazard.Reads].Pos)
			break
		}
	}
	if named, ok := decl.(*ast.FuncDecl); ok && paging.MatchString(named.Name.Name) {
		found.pagedFrom = named.Pos()
	}
	r.functions[decl] = found
	return found
}

func pathTo(file *ast.File, from, to token.Pos) (path []ast.Node) {
	ast.Inspect(file, func(n ast.Node) bool {
		holds := n != nil && n.Pos() <= from && to <= n.End()
		if holds {
			path = append(path, n)
		}
		return holds
	})
	slices.Reverse(path)
	return path
}

func meets(places hazard.Places, kinds ...hazard.Kind) bool {
	return slices.ContainsFunc(kinds, func(kind hazard.Kind) bool { return places[kind].Cause != "" })
}

func contains(root ast.Node, matches func(ast.Node) bool) bool {
	for n := range ast.Preorder(root) {
		if matches(n) {
			return true
		}
	}
	return false
}

func (s *scene) walksAllRows() bool { return s.Rows && !s.isPaged() }

func (s *scene) servesRequest() bool { return s.Entry == summary.Request }

func (s *scene) recurs() bool { return s.Entry == summary.Job }

func (s *scene) runsAtStartUp() bool { return s.Entry == summary.StartUp }

func (s *scene) isUnreached() bool { return s.Entry == summary.Unreached }

func (s *scene) doesHeavyWork() bool { return meets(s.inLoop, hazard.Network, hazard.UsesFiles) }

func (s *scene) loopOnlyReads() bool { return s.Rule != "loopwrite" && !meets(s.inLoop, hazard.Writes) }

// functionOnlyReads tells a page, which is asked for again and again, from a change, which is made now and then.
func (s *scene) functionOnlyReads() bool { return s.loopOnlyReads() && !s.writesOutsideLoop }

// isStepOfChange tells the labels of a new issue from an endpoint that does nothing but delete many rows.
func (s *scene) isStepOfChange() bool { return !s.loopOnlyReads() && s.writesOutsideLoop }

func (s *scene) isPaged() bool { return s.isPagedBefore }

// inner lists the nodes between the call and the loop's body.
func (s *scene) inner() []ast.Node { return s.path[:max(0, slices.Index(s.path, s.body))] }

// conditions lists those that decide whether an iteration reaches the call.
func (s *scene) conditions() (conditions []ast.Node) {
	for i, n := range s.inner() {
		var before []ast.Stmt
		switch parent := s.path[i+1].(type) {
		case *ast.IfStmt:
			if n == parent.Body || n == parent.Else {
				conditions = append(conditions, parent)
			}
		case *ast.CaseClause:
			conditions, before = append(conditions, parent), parent.Body
		case *ast.BlockStmt:
			before = parent.List
		}
		for _, stmt := range before {
			if skip, ok := stmt.(*ast.IfStmt); ok && stmt.End() <= n.Pos() && !s.testsError(skip) && contains(skip, isContinue) {
				conditions = append(conditions, skip)
			}
		}
	}
	return conditions
}

func isContinue(n ast.Node) bool {
	branch, ok := n.(*ast.BranchStmt)
	return ok && branch.Tok == token.CONTINUE
}

func (s *scene) isError(e ast.Expr) bool {
	t := s.info.TypeOf(e)
	return t != nil && types.Identical(t, types.Universe.Lookup("error").Type())
}

func (s *scene) testsError(choice *ast.IfStmt) bool {
	return contains(choice.Cond, func(n ast.Node) bool {
		id, ok := n.(*ast.Ident)
		return ok && s.isError(id)
	})
}

func (s *scene) isAlwaysSent() bool { return len(s.conditions()) == 0 }

func (s *scene) isOnErrorBranch() bool {
	return slices.ContainsFunc(s.conditions(), func(n ast.Node) bool {
		choice, ok := n.(*ast.IfStmt)
		if !ok {
			return false
		}
		test, ok := choice.Cond.(*ast.BinaryExpr)
		return ok && test.Op == token.NEQ && s.isError(test.X) && slices.Contains(s.path, ast.Node(choice.Body))
	})
}

// isMemoised finds a map that the loop looks into before the call, and stores into.
func (s *scene) isMemoised() bool {
	probed := map[string]bool{}
	stores := func(n ast.Node) bool {
		if entry, ok := n.(*ast.IndexExpr); ok && entry.Pos() < s.Pos && s.isMap(entry.X) {
			probed[types.ExprString(entry)] = true
		}
		assign, ok := n.(*ast.AssignStmt)
		return ok && slices.ContainsFunc(assign.Lhs, func(place ast.Expr) bool { return probed[types.ExprString(place)] })
	}
	return !s.isAlwaysSent() && contains(s.body, stores)
}

func (s *scene) isMap(e ast.Expr) bool {
	t := s.info.TypeOf(e)
	if t == nil {
		return false
	}
	_, ok := t.Underlying().(*types.Map)
	return ok
}

// isSearch finds a loop that can end early without having failed.
func (s *scene) isSearch() (ends bool) {
	ast.Inspect(s.body, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.IfStmt:
			return !s.testsError(n)
		case *ast.BranchStmt:
			ends = ends || n.Tok == token.BREAK
		case *ast.ReturnStmt:
			ends = ends || len(n.Results) > 0 && s.info.Types[n.Results[len(n.Results)-1]].IsNil()
		case *ast.FuncLit, *ast.ForStmt, *ast.RangeStmt, *ast.SwitchStmt, *ast.TypeSwitchStmt, *ast.SelectStmt:
			return false
		}
		return true
	})
	return ends
}

// buildsList finds a loop that adds an entry to a list for each element, as one that renders a page does.
func (s *scene) buildsList() bool {
	return contains(s.body, func(n ast.Node) bool {
		assign, ok := n.(*ast.AssignStmt)
		if !ok || assign.End() < s.End {
			return false
		}
		if call, ok := assign.Rhs[0].(*ast.CallExpr); ok && types.ExprString(call.Fun) == "append" {
			return true
		}
		return contains(assign.Lhs[0], func(n ast.Node) bool {
			entry, ok := n.(*ast.IndexExpr)
			return ok && !s.isMap(entry.X)
		})
	})
}

func (s *scene) isInnerLoop() bool {
	return slices.ContainsFunc(s.path[slices.Index(s.path, s.Loop)+1:], func(n ast.Node) bool {
		_, ok := n.(*ast.RangeStmt)
		return ok && n != s.Loop
	})
}

// walksParts finds issue.Labels. A field of a parameter may be what a request has submitted, and does not count.
func (s *scene) walksParts() bool {
	loop, ok := s.Loop.(*ast.RangeStmt)
	if !ok {
		return false
	}
	field, ok := loop.X.(*ast.SelectorExpr)
	if !ok {
		return false
	}
	holder, _ := field.X.(*ast.Ident)
	v, ok := s.info.Uses[holder].(*types.Var)
	return !ok || v.Kind() != types.ParamVar
}

func (s *scene) sendsSeveral() bool { return len(s.Queries) > 1 || s.Rule == "lazyload" }
