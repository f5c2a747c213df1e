package baseline

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"go/ast"
	"go/scanner"
	"go/token"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/finding"
	"github.com/nplusonelint/nplusonelint/internal/scope"
	"github.com/nplusonelint/nplusonelint/internal/source"
)

// A Key identifies a finding without its line or message, both of which change while the fault stays.
// How each field is spelled is part of the file format.
type Key struct {
	Module   string `json:"module"`
	File     string `json:"file"`     // from the module's root, with slashes
	Function string `json:"function"` // "Func", "Type.Method", a package variable, or ""
	Rule     string `json:"rule"`
	Code     string `json:"code"`
}

// KeyOf identifies a finding of pkg. text is the source of its file.
func KeyOf(pkg *source.Package, inScope *scope.Scope, f finding.Finding, text []byte) Key {
	file, lines := pkg.FileAt(f.Pos), pkg.Fset.File(f.Pos)
	end := max(f.Pos, f.End)
	code := normalize(text[lines.Offset(f.Pos):lines.Offset(end)], f.Pos, closureBodies(file, f.Pos, end))
	return Key{Module: pkg.Module, File: inScope.Path(file), Function: declarationAt(file, f.Pos), Rule: f.Rule, Code: code}
}

// Fingerprint names the nth finding with the key, counted from 1.
func (k Key) Fingerprint(nth int) string {
	sum := sha256.Sum256([]byte(strings.Join(k.fields(), "\x00")))
	return fmt.Sprintf("%x:%d", sum[:16], nth)
}

func (k Key) fields() []string { return []string{k.Module, k.File, k.Function, k.Rule, k.Code} }

func declarationAt(file *ast.File, pos token.Pos) (name string) {
	ast.Inspect(file, func(n ast.Node) bool {
		if name != "" || n == nil || pos < n.Pos() || n.End() <= pos {
			return false
		}
		switch n := n.(type) {
		case *ast.FuncDecl:
			name = receiverPrefix(n) + n.Name.Name
		case *ast.ValueSpec:
			name = n.Names[0].Name
		}
		return true
	})
	return name
}

func receiverPrefix(fn *ast.FuncDecl) string {
	if fn.Recv != nil && len(fn.Recv.List) > 0 {
		for n := range ast.Preorder(fn.Recv.List[0].Type) {
			if typeName, ok := n.(*ast.Ident); ok {
				return typeName.Name + "."
			}
		}
	}
	return ""
}

// closureBodies finds what is left out of the code, so that an edit within a long callback does not make its call new.
func closureBodies(file *ast.File, pos, end token.Pos) (bodies []*ast.BlockStmt) {
	ast.Inspect(file, func(n ast.Node) bool {
		if n == nil || n.End() <= pos || end <= n.Pos() {
			return false
		}
		if literal, ok := n.(*ast.FuncLit); ok && pos <= literal.Pos() {
			bodies = append(bodies, literal.Body)
			return false
		}
		return true
	})
	return bodies
}

// normalize spells source text that starts at start without its layout and comments.
func normalize(text []byte, start token.Pos, omitted []*ast.BlockStmt) string {
	lines := token.NewFileSet().AddFile("", int(start), len(text))
	var tokens scanner.Scanner
	tokens.Init(lines, text, nil, 0)
	var code strings.Builder
	previous := token.ILLEGAL
	for {
		pos, tok, literal := tokens.Scan()
		if tok == token.EOF {
			break
		}
		if tok == token.SEMICOLON || slices.ContainsFunc(omitted, func(b *ast.BlockStmt) bool { return b.Lbrace < pos && pos < b.Rbrace }) {
			continue
		}
		switch {
		case previous == token.COMMA && tok != token.RPAREN && tok != token.RBRACE && tok != token.RBRACK:
			code.WriteString(", ")
		case isWord(previous) && isWord(tok):
			code.WriteString(" ")
		}
		switch previous = tok; tok {
		case token.COMMA: // written with the next token, unless it is a trailing one
		case token.INT, token.FLOAT, token.IMAG:
			code.WriteString(strings.ToLower(literal)) // gofmt changes the case of 0X and 1E3
		default:
			code.WriteString(singleSpaced(cmp.Or(literal, tok.String())))
		}
	}
	return cmp.Or(code.String(), singleSpaced(string(text))) // a directive is all comment
}

func isWord(tok token.Token) bool { return tok.IsLiteral() || tok.IsKeyword() }

func singleSpaced(text string) string { return strings.Join(strings.Fields(text), " ") }
