package bykeys

import (
	"go/ast"
	"go/scanner"
	"go/token"
	"go/types"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// declare writes the many-keys function beside the original. If one with just that code is there
// already, as after an earlier run, the loop shares it.
func (f *reading) declare() *guard.Refusal {
	fix := f.Edits.NewDeclaration(f.decl, f.subject())
	if fix == nil {
		return plan.Uneditable(f.decl.Name)
	}
	code := newFunctionWriter(f, fix).function()
	if existing := memberNamed(f.fn, f.name); existing != nil {
		fn, ok := existing.(*types.Func)
		if ok && f.BodyOf(fn) != nil && sameCode(f.Edits.TextOf(f.FuncOf(f.BodyOf(fn))), code) {
			return nil
		}
		return nameTaken.Refuse("bykeys-name-taken", f.decl.Name).Because(f.name + " does something else, or may")
	}
	if !f.module.Claim(f.Package, ownerOf(f.fn), f.name) {
		return nameTaken.Refuse("bykeys-name-in-use", f.decl.Name).Because(f.name)
	}
	if fix.Declare(f.comment(f.batch.Miss.IsError() || f.hasFound()) + code); fix.Failed() {
		return plan.CannotSpell(f.decl.Name)
	}
	f.batch.addPart(fix)
	return nil
}

// ownerOf names the type of a method, and gives "" for a function.
func ownerOf(fn *types.Func) string {
	if recv := fn.Signature().Recv(); recv != nil && catalog.Named(recv.Type()) != nil {
		return catalog.Named(recv.Type()).Obj().Name()
	}
	return ""
}

// subject is what a file beside generated code is named after.
func (r request) subject() string { return ownerOf(r.fn) + edit.Exported(r.name) }

// memberNamed returns what has a name beside a function: in its package, or in the type of a method.
func memberNamed(fn *types.Func, name string) types.Object {
	if recv := fn.Signature().Recv(); recv != nil {
		obj, _, _ := types.LookupFieldOrMethod(recv.Type(), true, fn.Pkg(), name)
		return obj
	}
	return fn.Pkg().Scope().Lookup(name)
}

// sameCode compares two declarations token by token, so that comments and layout may differ.
func sameCode(a, b string) bool { return slices.Equal(tokensOf(a), tokensOf(b)) }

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
