// Package source describes a type-checked package in the terms that every host can supply.
package source

import (
	"go/ast"
	"go/token"
	"go/types"
)

// A Package is one package's syntax and types. Nothing may change it.
type Package struct {
	Fset  *token.FileSet
	Files []*ast.File
	Types *types.Package
	Info  *types.Info

	// Module is the path of the enclosing module, or "" if there is none.
	Module string

	// Opaque, if set, reports whether a package is known to get no summaries.
	Opaque func(*types.Package) bool

	// HidesDatabase, if set, reports whether a package gets no summaries although it imports a
	// data layer, directly or not. A call into it may do anything to the database.
	HidesDatabase func(*types.Package) bool

	// ReadFile returns the text that one of Files was parsed from. It may fail for any other file.
	ReadFile func(name string) ([]byte, error)
}

// FileAt returns the file that holds pos, or nil.
func (p *Package) FileAt(pos token.Pos) *ast.File {
	for _, file := range p.Files {
		if file.FileStart <= pos && pos <= file.FileEnd {
			return file
		}
	}
	return nil
}
