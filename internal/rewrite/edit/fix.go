// Package edit builds suggested fixes that are formatted, and of which any subset applies together.
package edit

import (
	"bytes"
	"cmp"
	"go/ast"
	"go/format"
	"go/token"
	"go/version"
	"maps"
	"path/filepath"
	"slices"
	"sort"
	"strconv"
	"strings"

	"golang.org/x/tools/go/analysis"

	"github.com/nplusonelint/nplusonelint/internal/finding"
	"github.com/nplusonelint/nplusonelint/internal/source"
)

// A Package keeps the names that the fixes of one package have declared.
type Package struct {
	source     *source.Package
	taken      Names          // every name in the package, in any build
	unloaded   Names          // those that files outside this build declare; nil before the first fix
	inUnloaded Names          // all that those files mention
	numbers    map[string]int // for each name, a number below which all are taken
	locals     map[*ast.FuncDecl][]declared
	mentions   map[ast.Node]Names              // every name in a function or block that has a fix
	imports    map[*ast.File]map[string]string // path to name, of those that fixes add
	documents  map[*ast.File]*document
	aligned    map[*ast.Comment]bool // those that a fix has moved along their lines
}

// NewPackage prepares to edit a package.
func NewPackage(pkg *source.Package) *Package {
	p := &Package{source: pkg, taken: Names{}, numbers: map[string]int{}, locals: map[*ast.FuncDecl][]declared{}, mentions: map[ast.Node]Names{},
		imports: map[*ast.File]map[string]string{}, documents: map[*ast.File]*document{}, aligned: map[*ast.Comment]bool{}}
	for _, file := range pkg.Files {
		p.taken.addAll(file)
	}
	return p
}

// A Fix collects the edits for one finding in one function. An edit that cannot be made marks the
// fix as failed, which Finish reports, so that callers need not check each step.
type Fix struct {
	pkg   *Package
	fn    *ast.FuncDecl
	block ast.Node // that holds its variables: fn, or a part of it
	*document

	beside   *newFile // set if the fix's own file is generated
	included []*finding.Change

	edits           []analysis.TextEdit
	imports         map[string]string // path to name, of those to add
	mentioned       Names             // what new code refers to outside itself
	globals, locals Names             // what it declares
	assumptions     []string
	failed          bool
	notes           string
}

// A document is a file with its text.
type document struct {
	file  *ast.File
	lines *token.File
	text  []byte
}

// open returns nil if the file at pos is generated, or its text is not what was parsed.
func (p *Package) open(pos token.Pos) *document {
	file := p.source.FileAt(pos)
	if _, ok := p.documents[file]; !ok && file != nil {
		p.documents[file] = p.read(file)
	}
	return p.documents[file]
}

func (p *Package) read(file *ast.File) *document {
	if ast.IsGenerated(file) {
		return nil
	}
	return p.readText(file)
}

func (p *Package) readText(file *ast.File) *document {
	lines := p.source.Fset.File(file.Pos())
	text, err := p.source.ReadFile(lines.Name())
	if err != nil || len(text) != lines.Size() {
		return nil
	}
	return &document{file, lines, text}
}

// NewFix starts a fix. It returns nil if the file cannot be edited.
func (p *Package) NewFix(fn *ast.FuncDecl) *Fix {
	doc := p.open(fn.Pos())
	if doc == nil {
		return nil
	}
	return p.newFix(fn, doc)
}

func (p *Package) newFix(fn *ast.FuncDecl, doc *document) *Fix {
	p.noteUnloaded(filepath.Dir(doc.lines.Name()))
	return &Fix{pkg: p, fn: fn, block: fn, document: doc,
		imports: map[string]string{}, mentioned: Names{}, globals: Names{}, locals: Names{}}
}

// Finish returns the fix, or nil if it failed, and reserves the names that it declares.
func (f *Fix) Finish(title string) *analysis.SuggestedFix {
	f.keepComments()
	f.addImports()
	f.avoidRedeclaredBuiltins()
	var ok bool
	if f.edits, ok = ordered(f.edits); !ok || f.failed {
		return nil
	}
	f.alignComments()
	maps.Copy(f.pkg.taken, f.globals)
	maps.Copy(f.pkg.taken, f.locals)
	f.pkg.locals[f.fn] = append(f.pkg.locals[f.fn], declared{f.block, f.locals})
	maps.Copy(f.imports, f.pkg.imports[f.file])
	f.pkg.imports[f.file] = f.imports
	return &analysis.SuggestedFix{Message: title + f.notes + f.assuming(), TextEdits: f.edits}
}

// ordered sorts edits, drops those that repeat an earlier one, and fails if two overlap.
func ordered(edits []analysis.TextEdit) (sorted []analysis.TextEdit, ok bool) {
	slices.SortStableFunc(edits, func(a, b analysis.TextEdit) int { return cmp.Or(cmp.Compare(a.Pos, b.Pos), cmp.Compare(a.End, b.End)) })
	end := token.NoPos
	for _, e := range edits {
		if slices.ContainsFunc(sorted, func(other analysis.TextEdit) bool {
			return e.Pos == other.Pos && e.End == other.End && bytes.Equal(e.NewText, other.NewText)
		}) {
			continue
		}
		if e.Pos < end {
			return nil, false
		}
		sorted, end = append(sorted, e), e.End
	}
	return sorted, true
}

// Failed reports whether an edit could not be made.
func (f *Fix) Failed() bool { return f.failed }

// Fail marks the fix as one that cannot be made.
func (f *Fix) Fail() { f.failed = true }

// AtLeast reports whether the file may use a version of Go such as "go1.21".
func (f *Fix) AtLeast(release string) bool {
	declared := f.pkg.source.Info.FileVersions[f.file]
	if declared == "" {
		declared = f.pkg.source.Types.GoVersion()
	}
	return version.Compare(declared, release) >= 0
}

// Text returns the source of a node.
func (f *Fix) Text(n ast.Node) string { return f.between(n.Pos(), n.End()) }

// Operand is Text for an expression that may select a field which the source leaves unsaid, as
// the ID of owner in owner.QueryDogs(). Such a selection lies within the text of its holder.
func (f *Fix) Operand(e ast.Expr) string {
	if field, ok := e.(*ast.SelectorExpr); ok && field.Sel.Pos() < field.X.End() {
		holder := field.X
		if address, ok := holder.(*ast.UnaryExpr); ok && address.Op == token.AND {
			holder = address.X
		} else if _, ok := holder.(*ast.StarExpr); ok {
			return "(" + f.Text(holder) + ")." + field.Sel.Name
		}
		return f.Operand(holder) + "." + field.Sel.Name
	}
	return f.Text(e)
}

func (f *Fix) between(from, to token.Pos) string {
	d := f.document
	return string(d.text[d.lines.Offset(from):d.lines.Offset(to)])
}

// Replace puts code in place of the text between two positions.
func (f *Fix) Replace(from, to token.Pos, code string) {
	f.edits = append(f.edits, analysis.TextEdit{Pos: from, End: to, NewText: []byte(code)})
}

// CommentsIn lists the groups of comments that lie between two positions, if only in part.
func CommentsIn(file *ast.File, from, to token.Pos) []*ast.CommentGroup {
	groups := file.Comments
	groups = groups[sort.Search(len(groups), func(i int) bool { return groups[i].End() > from }):]
	return groups[:sort.Search(len(groups), func(i int) bool { return groups[i].Pos() >= to })]
}

// Delete removes a statement, and its lines if it has them to itself.
func (f *Fix) Delete(stmt ast.Stmt) {
	from, to := f.lineStart(stmt.Pos()), f.lineEnd(stmt.End())
	switch rest := strings.TrimLeft(f.between(stmt.End(), to), " \t"); {
	case !f.startsLine(stmt.Pos()) || !isBlank(rest) && !strings.HasPrefix(rest, "//"):
		f.Replace(stmt.Pos(), stmt.End(), "")
	case isBlank(rest):
		if f.between(from-2, from) == "\n\n" && (f.blankLineAfter(to) || bytes.HasPrefix(bytes.TrimSpace(f.textFrom(to)), []byte("}"))) {
			from-- // two blank lines would meet, or the block would end with one
		} else if f.between(from-2, from) == "{\n" && f.blankLineAfter(to) {
			to++ // the block would open with one
		}
		f.Replace(from, to+1, "")
	default:
		f.Replace(stmt.Pos(), to-token.Pos(len(rest)), "")
	}
}

// InsertBefore puts statements ahead of a statement and of the comment on it.
func (f *Fix) InsertBefore(anchor ast.Stmt, code string) {
	at := f.startWithComment(anchor)
	if !f.startsLine(at) {
		f.Replace(at, at, f.format(code)+"\n")
		return
	}
	for labeled, ok := anchor.(*ast.LabeledStmt); ok; labeled, ok = anchor.(*ast.LabeledStmt) {
		anchor = labeled.Stmt
	}
	line := f.between(f.lineStart(anchor.Pos()), anchor.Pos())
	indent := line[:len(line)-len(strings.TrimLeft(line, "\t"))]
	// format.Source indents statements as deeply as their first line.
	f.Replace(f.lineStart(at), f.lineStart(at), f.format(indent+code))
}

// Declare puts declarations after the function.
func (f *Fix) Declare(code string) {
	if f.beside != nil {
		f.beside.code.WriteString(code)
		return
	}
	// The function may be a literal within a variable's declaration.
	decls := f.file.Decls[slices.IndexFunc(f.file.Decls, func(decl ast.Decl) bool { return decl.End() >= f.fn.End() }):]
	for len(decls) > 1 && f.line(decls[1].End()) == f.line(decls[0].End())+1 { // gofmt aligns a run of one-line functions
		decls = decls[1:]
	}
	at := decls[0].End()
	if rest := strings.TrimSpace(f.between(at, f.lineEnd(at))); rest == "" || strings.HasPrefix(rest, "//") {
		at = f.lineEnd(at)
	}
	f.Replace(at, at, "\n\n"+strings.TrimSpace(f.format(code)))
}

func (f *Fix) format(code string) string {
	formatted, err := format.Source([]byte(code))
	f.failed = f.failed || err != nil
	return string(formatted)
}

// line ignores //line directives.
func (f *Fix) line(pos token.Pos) int { return f.lines.PositionFor(pos, false).Line }

func (f *Fix) lineStart(pos token.Pos) token.Pos { return f.lines.LineStart(f.line(pos)) }

// lineEnd returns the position of the newline, or the end of the file.
func (f *Fix) lineEnd(pos token.Pos) token.Pos {
	line, _, _ := bytes.Cut(f.textFrom(pos), []byte("\n"))
	return pos + token.Pos(len(line))
}

func (f *Fix) textFrom(pos token.Pos) []byte {
	d := f.document
	return d.text[d.lines.Offset(pos):]
}

func (f *Fix) startsLine(pos token.Pos) bool { return isBlank(f.between(f.lineStart(pos), pos)) }

func (f *Fix) blankLineAfter(pos token.Pos) bool {
	return bytes.HasPrefix(f.textFrom(f.lineEnd(pos)), []byte("\n\n"))
}

func isBlank(text string) bool { return strings.TrimSpace(text) == "" }

// Quote spells a text, as a raw string if it has quotes or several lines.
func Quote(text string) string {
	if strings.ContainsAny(text, "\n\"") && strconv.CanBackquote(strings.ReplaceAll(text, "\n", "")) {
		return "`" + text + "`"
	}
	return strconv.Quote(text)
}
