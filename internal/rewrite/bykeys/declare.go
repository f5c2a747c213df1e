package bykeys

import (
	"go/ast"
	"go/scanner"
	"go/token"
	"go/types"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/workspace"
)

// declare writes the many-keys function beside the original. If one with just that code is there
// already, as after an earlier run, the loop shares it.
func (f *reading) declare() *guard.Refusal {
	if f.onlyNamesCondition() {
		return nil
	}
	fix := f.Edits.NewDeclaration(f.decl, f.module.fileSubject(f.Dir(), ownerOf(f.fn), f.name))
	if fix == nil {
		return plan.Uneditable(f.decl.Name)
	}
	w := newFunctionWriter(f, fix)
	code := w.function()
	if existing := memberNamed(f.fn, f.name); existing != nil {
		if hasCode(f.Package, existing, code) && w.constant.isDeclaredIn(f.Package) || f.adopt(existing) {
			return nil
		}
		return nameTaken.Refuse("bykeys-name-taken", f.decl.Name).Because(f.name + " does something else, or may")
	}
	if e := f.module.existingBeside(f.request); e != nil && !f.batch.checksKeys && !e.givesList() {
		fix = f.Edits.NewDeclaration(f.decl, f.module.fileSubject(f.Dir(), ownerOf(f.fn), f.name)) // without the imports of the query
		code, w.constant = f.through(e, fix), nil
	}
	if !f.module.Claim(f.Package, ownerOf(f.fn), f.name) || w.constant.isUsed() && !f.module.Claim(f.Package, "", w.constant.name) {
		return nameTaken.Refuse("bykeys-name-in-use", f.decl.Name).Because(f.name)
	}
	comment := f.comment(f.batch.Miss.IsError() || f.hasFound())
	if fix.IsBesideGenerated() {
		comment += "//\n" + Comment("It is written by hand, so update it when "+f.fn.Name()+" changes.")
	}
	if w.constant.isUsed() {
		comment = "const " + w.constant.name + " = " + w.constant.sql + "\n\n" + comment
		f.batch.notes = append(f.batch.notes, "to have sqlc generate the query, add the SQL of "+w.constant.name+" to your queries as :many")
	}
	if fix.Declare(comment + code); fix.Failed() {
		return plan.CannotSpell(f.decl.Name)
	}
	f.batch.addPart(fix)
	return nil
}

func (c *namedSQL) isUsed() bool { return c != nil && c.sql != "" }

// isDeclaredIn reports whether a package has the constant as it would be written, if the function needs one.
func (c *namedSQL) isDeclaredIn(pkg *workspace.Package) bool {
	if !c.isUsed() {
		return true
	}
	declared, ok := pkg.Pkg.Types.Scope().Lookup(c.name).(*types.Const)
	sql, _ := strconv.Unquote(c.sql)
	return ok && declared.Val().ExactString() == strconv.Quote(sql)
}

// ownerOf names the type of a method, and gives "" for a function.
func ownerOf(fn *types.Func) string {
	if recv := fn.Signature().Recv(); recv != nil && catalog.Named(recv.Type()) != nil {
		return catalog.Named(recv.Type()).Obj().Name()
	}
	return ""
}

// fileSubject is what a file beside generated code is named after: the method, and its type if another in the directory has it too.
func (m *Module) fileSubject(dir, owner, method string) string {
	name := filepath.Join(dir, method)
	if first, ok := m.fileOwners[name]; ok && first != owner {
		return owner + edit.Exported(method)
	}
	m.fileOwners[name] = owner
	return method
}

// memberNamed returns what has a name beside a function: in its package, or in the type of a method.
func memberNamed(fn *types.Func, name string) types.Object {
	if recv := fn.Signature().Recv(); recv != nil {
		obj, _, _ := types.LookupFieldOrMethod(recv.Type(), true, fn.Pkg(), name)
		return obj
	}
	return fn.Pkg().Scope().Lookup(name)
}

// hasCode compares a function with a declaration token by token, so that comments and layout may differ.
func hasCode(pkg *workspace.Package, obj types.Object, code string) bool {
	fn, ok := obj.(*types.Func)
	return ok && pkg.BodyOf(fn) != nil && slices.Equal(tokensOf(pkg.Edits.TextOf(pkg.FuncOf(pkg.BodyOf(fn)))), tokensOf(code))
}

func tokensOf(code string) (words []string) {
	var s scanner.Scanner
	s.Init(token.NewFileSet().AddFile("", -1, len(code)), []byte(code), nil, 0)
	for _, tok, literal := s.Scan(); tok != token.EOF; _, tok, literal = s.Scan() {
		if tok != token.SEMICOLON && tok != token.COMMA {
			words = append(words, tok.String()+literal)
		}
	}
	return words
}

func receiverText(fix *edit.Fix, decl *ast.FuncDecl) string {
	if decl.Recv == nil {
		return ""
	}
	return fix.Text(decl.Recv) + " "
}
