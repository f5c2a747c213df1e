package bykeys

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/format"
	"go/types"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/finding"
	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/workspace"
)

// A double is a method that reaches no database. Its many-keys form calls it for each key, in order,
// so that a test sees the calls that it saw before.
type double struct {
	decl    *ast.FuncDecl
	text    func(ast.Node) string
	keyType string

	// isMiss spells the test for the error of a missing row, and is "" if that has no name.
	isMiss string
}

func (e *extension) extendDoubles() *guard.Refusal {
	for _, method := range e.doubles {
		if refusal := e.extendLoaded(method); refusal != nil {
			return refusal
		}
	}
	for _, file := range e.module.Unloaded() {
		if !strings.Contains(file.Text, ") "+e.fn.Name()+"(") {
			continue
		}
		for _, decl := range file.Syntax().Decls {
			if decl, ok := decl.(*ast.FuncDecl); ok && e.looksLikeDouble(file, decl) {
				e.extendUnloaded(file, decl)
			}
		}
	}
	return nil
}

func (e *extension) extendLoaded(method *types.Func) *guard.Refusal {
	pkg, r := e.module.Declaring(method), e.request
	r.fn = method
	decl := pkg.FuncOf(pkg.BodyOf(method))
	fix := pkg.Edits.NewDeclaration(decl, r.subject())
	if fix == nil || memberNamed(method, e.name) != nil {
		return nameTaken.Refuse("bykeys-double-has-name", decl.Name)
	}
	d := double{decl: decl, text: fix.Text, keyType: r.spellKeyType(fix, decl.Type)}
	if sentinel, ok := e.batch.Miss.Err.Is.(*types.Var); ok && pkg.Edits.CanImport(sentinel) {
		d.isMiss = fix.Import("errors") + "Is(err, " + fix.Qualified(sentinel) + ")"
	}
	fix.Declare(e.loopOver(d))
	if fix.IsBesideGenerated() {
		e.batch.Mocks = append(e.batch.Mocks, ownerOf(method))
	} else {
		e.mindAnswers(pkg, decl)
	}
	e.batch.addPart(fix)
	return nil
}

// mindAnswers is for a double that the program may really use, such as a store in memory. It may hand out
// rows that it keeps, and word a miss in its own way.
func (e *extension) mindAnswers(pkg *workspace.Package, decl *ast.FuncDecl) {
	for _, exit := range returnsIn(decl.Body) {
		if len(exit.Results) < 2 {
			e.batch.Borrows = true
			continue
		}
		value, err := exit.Results[0], exit.Results[len(exit.Results)-1]
		isNew := pkg.Info.Types[value].IsNil() || plan.Is[*ast.CompositeLit](cmp.Or(plan.AddressOf(value), value))
		e.batch.Borrows = e.batch.Borrows || !isNew
		if miss := &e.batch.Miss; plan.Is[*ast.CallExpr](err) && miss.IsError() {
			miss.Err.Wrapped, miss.code = true, nil
		}
	}
}

func (e *extension) loopOver(d double) string {
	names := edit.Names{"err": true, "errors": true}
	params := parametersOf(d.text, d.decl.Type)
	args := make([]string, len(params))
	for i := range params {
		if params[i].name == "" || params[i].name == "_" {
			params[i].name = cmp.Or(strings.Trim(e.fn.Signature().Params().At(i).Name(), "_"), "arg")
		}
		params[i].name = names.Take(params[i].name)
		args[i] = params[i].name
	}
	receiver, field := strings.ToLower(receiverType(d.decl)[:1]), d.decl.Recv.List[0]
	if len(field.Names) > 0 && field.Names[0].Name != "_" {
		receiver = field.Names[0].Name
	}
	receiver = names.Take(receiver)
	key, setKey := args[e.key], ""
	if e.field != nil {
		key = names.Take(e.keyName())
		setKey = args[e.key] + "." + e.field.Name() + " = " + key + "\n"
	}
	keys, result, value, valueType := names.Take(edit.Plural(key)), names.Take("result"), names.Take("value"), d.text(d.decl.Type.Results.List[0].Type)
	results, skip, store := value, "", fmt.Sprintf("%s[%s] = %s\n", result, key, value)
	if e.fn.Signature().Results().Len() == 3 {
		found := names.Take("found")
		results, store = value+", "+found, "if "+found+" {\n"+store+"}\n"
	}
	if d.isMiss != "" {
		skip = "if " + d.isMiss + " {\ncontinue\n}\n"
	}
	return fmt.Sprintf("// %s calls %s for each key.\nfunc (%s %s) %s {\n", e.name, e.fn.Name(), receiver, d.text(field.Type), e.signature(params, keys, d.keyType, valueType)) +
		fmt.Sprintf("%s := make(map[%s]%s, len(%s))\nfor _, %s := range %[4]s {\n", result, d.keyType, valueType, keys, key) +
		fmt.Sprintf("%s%s, err := %s.%s(%s)\n", setKey, results, receiver, e.fn.Name(), strings.Join(args, ", ")) +
		fmt.Sprintf("%sif err != nil {\nreturn nil, err\n}\n%s}\nreturn %s, nil\n}\n", skip, store, result)
}

func receiverType(decl *ast.FuncDecl) string {
	for n := range ast.Preorder(decl.Recv.List[0].Type) {
		if id, ok := n.(*ast.Ident); ok {
			return id.Name
		}
	}
	return "_"
}

var qualifier = regexp.MustCompile(`\w+\.`)

// looksLikeDouble goes by names, as the file is not type-checked. A method too many would do no harm, and one too
// few keeps the fix from being applied.
func (e *extension) looksLikeDouble(file *workspace.UnloadedFile, decl *ast.FuncDecl) bool {
	if decl.Recv == nil || len(decl.Recv.List) == 0 || decl.Name.Name != e.fn.Name() || decl.Type.Results.NumFields() != e.fn.Signature().Results().Len() {
		return false
	}
	bare := func(typ string) string { return qualifier.ReplaceAllString(typ, "") }
	single, _ := e.method.Type.(*ast.FuncType)
	alike := func(a, b parameter) bool { return bare(a.typ) == bare(b.typ) }
	if !slices.EqualFunc(parametersOf(file.TextOf, decl.Type), parametersOf(e.pkg.Edits.TextOf, single), alike) {
		return false
	}
	return bare(file.TextOf(decl.Type.Results.List[0].Type)) == bare(e.pkg.Edits.TextOf(single.Results.List[0].Type))
}

func (e *extension) extendUnloaded(file *workspace.UnloadedFile, decl *ast.FuncDecl) {
	known := map[string]string{} // the path for each name of the file's imports
	for _, spec := range file.Syntax().Imports {
		importPath, _ := strconv.Unquote(spec.Path.Value)
		known[e.nameOfImport(spec, importPath)] = importPath
	}
	name := func(pkg *types.Package) string {
		for name, importPath := range known {
			if importPath == pkg.Path() {
				return name
			}
		}
		if own := e.module.Package(pkg); own != nil && own.Dir() == filepath.Dir(file.Name) && file.Syntax().Name.Name == pkg.Name() {
			return ""
		}
		name := pkg.Name()
		for known[name] != "" {
			name += "pkg"
		}
		known[name] = pkg.Path()
		return name
	}
	d := double{decl: decl, text: file.TextOf, keyType: parametersOf(file.TextOf, decl.Type)[e.key].typ}
	if e.field != nil {
		d.keyType = types.TypeString(e.field.Type(), name)
	}
	// A double that gives the error names it, or is handed it by a test. Importing it makes no cycle if the interface's package does.
	if sentinel, ok := e.batch.Miss.Err.Is.(*types.Var); ok && sentinel.Exported() && e.pkg.Edits.CanRefer(sentinel) {
		d.isMiss = name(types.NewPackage("errors", "errors")) + ".Is(err, " + strings.TrimPrefix(name(sentinel.Pkg())+"."+sentinel.Name(), ".") + ")"
	}
	code, imports := e.loopOver(d), map[string]string{}
	for _, used := range edit.Unresolved(code) {
		if known[used] != "" {
			imports[known[used]] = used
		}
	}
	change := &finding.Change{}
	if text, err := format.Source([]byte(edit.FileHeader(file.Syntax(), imports) + code)); err == nil {
		change.NewFiles = []finding.NewFile{{Name: edit.FileBeside(file.Name, receiverType(decl)+edit.Exported(e.name)), Text: text}}
	}
	if ast.IsGenerated(file.Syntax()) {
		e.batch.Mocks = append(e.batch.Mocks, receiverType(decl))
	}
	e.batch.parts = append(e.batch.parts, &part{change: change})
}

var versionSuffix = regexp.MustCompile(`[./]v\d+$`)

// nameOfImport knows the names of the packages that the interface's imports, and guesses the others.
func (e *extension) nameOfImport(spec *ast.ImportSpec, importPath string) string {
	if spec.Name != nil {
		return spec.Name.Name
	}
	if pkg := importedBy(e.fn.Pkg(), importPath, map[*types.Package]bool{}); pkg != nil {
		return pkg.Name()
	}
	return path.Base(versionSuffix.ReplaceAllString(importPath, ""))
}
