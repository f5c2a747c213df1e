package edit

import (
	"cmp"
	"go/ast"
	"go/scanner"
	"go/token"
	"go/types"
	"path/filepath"
	"slices"

	"golang.org/x/tools/go/analysis"

	"github.com/nplusonelint/nplusonelint/internal/finding"
)

// Include makes another change part of this one, such as the declaration of a function that it calls.
// Edits that several fixes include are made once.
func (f *Fix) Include(change *finding.Change) {
	if !slices.Contains(f.included, change) {
		f.included = append(f.included, change)
	}
}

// Change is Finish for a fix that may include others, or create a file.
func (f *Fix) Change(title string) *finding.Change {
	var created []finding.NewFile
	if f.beside != nil {
		created, f.imports = append(created, f.finishBeside()), map[string]string{}
	}
	own := f.Finish(title)
	if own == nil {
		return nil
	}
	return Join(own.Message, append(f.included, &finding.Change{Edits: own.TextEdits, NewFiles: created})...)
}

// Join makes one change of several, or returns nil if their edits overlap.
func Join(title string, parts ...*finding.Change) *finding.Change {
	whole := &finding.Change{Message: title}
	// Of two insertions at one place the earlier stays first, so a lookup follows its map.
	for _, part := range parts {
		whole.Edits = append(whole.Edits, part.Edits...)
		for _, file := range part.NewFiles {
			if !slices.ContainsFunc(whole.NewFiles, func(other finding.NewFile) bool { return other.Name == file.Name }) {
				whole.NewFiles = append(whole.NewFiles, file)
			}
		}
	}
	var ok bool
	if whole.Edits, ok = ordered(whole.Edits); !ok {
		return nil
	}
	return whole
}

// TextOf returns the source of a node in any file of the package, or "" if that cannot be read.
func (p *Package) TextOf(n ast.Node) string {
	doc := cmp.Or(p.open(n.Pos()), p.readText(p.source.FileAt(n.Pos())))
	if doc == nil {
		return ""
	}
	return string(doc.text[doc.lines.Offset(n.Pos()):doc.lines.Offset(n.End())])
}

// IsMentionedUnloaded reports whether a file outside this build, such as a test, has a name.
func (p *Package) IsMentionedUnloaded(name string) bool {
	p.noteUnloaded(filepath.Dir(p.source.Fset.File(p.source.Files[0].FileStart).Name()))
	return p.inUnloaded[name]
}

// Claim reserves a name that a fix is to declare in the package. It fails if any file has the name.
func (p *Package) Claim(name string) bool {
	if p.taken[name] {
		return false
	}
	p.taken[name] = true
	return true
}

// Qualified spells a declaration of any package.
func (f *Fix) Qualified(obj types.Object) string {
	if obj.Pkg() == f.pkg.source.Types {
		return f.Mention(obj.Name())
	}
	return f.Qualifier(obj.Pkg()) + obj.Name()
}

// CanRefer reports whether the package can name a declaration of itself or of one that it depends on.
// What lies behind an interface is not its to know.
func (p *Package) CanRefer(obj types.Object) bool {
	return obj.Pkg() == nil || p.CanImport(obj) && dependsOn(p.source.Types, obj.Pkg(), map[*types.Package]bool{})
}

// CanImport reports whether the package could name a declaration without making an import cycle.
func (p *Package) CanImport(obj types.Object) bool {
	own := p.source.Types
	return obj.Pkg() == own || obj.Exported() && canImport(p.source, obj.Pkg()) && !dependsOn(obj.Pkg(), own, map[*types.Package]bool{})
}

func dependsOn(importer, pkg *types.Package, seen map[*types.Package]bool) bool {
	if seen[importer] {
		return false
	}
	seen[importer] = true
	return importer == pkg || slices.ContainsFunc(importer.Imports(), func(next *types.Package) bool { return dependsOn(next, pkg, seen) })
}

// Uses reports whether some code has a name other than after a dot.
func Uses(code, name string) bool {
	return usesName([]analysis.TextEdit{{NewText: []byte(code)}}, name)
}

func usesName(edits []analysis.TextEdit, name string) bool {
	return slices.ContainsFunc(edits, func(e analysis.TextEdit) bool {
		var s scanner.Scanner
		s.Init(token.NewFileSet().AddFile("", -1, len(e.NewText)), e.NewText, nil, 0)
		for previous := token.ILLEGAL; previous != token.EOF; {
			_, tok, text := s.Scan()
			if tok == token.IDENT && text == name && previous != token.PERIOD {
				return true
			}
			previous = tok
		}
		return false
	})
}
