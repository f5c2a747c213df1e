package bykeys

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/types"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/workspace"
)

// A double is a method that reaches no database. Its many-keys form calls it for each key, in order,
// so that a test sees the calls that it saw before.

func (e *extension) extendDoubles() *guard.Refusal {
	for _, method := range e.doubles {
		pkg := e.module.Declaring(method)
		decl := pkg.FuncOf(pkg.BodyOf(method))
		if memberNamed(method, e.name) != nil {
			return nameTaken.Refuse("bykeys-double-has-name", decl.Name)
		}
		if !ast.IsGenerated(pkg.Pkg.FileAt(decl.Pos())) {
			e.mindAnswers(pkg, decl)
		}
		e.extendDouble(pkg.Edits, pkg.Dir(), decl, pkg.Edits.CanImport)
	}
	for _, file := range e.module.Unloaded() {
		if !strings.Contains(file.Text, ") "+e.fn.Name()+"(") {
			continue
		}
		edits := e.module.EditsOf(file)
		for _, decl := range file.Syntax.Decls {
			// A double that gives the error names it, or is handed it by a test. Importing it makes no cycle if the interface's package does.
			if decl, ok := decl.(*ast.FuncDecl); ok && e.looksLikeDouble(edits, decl) {
				e.extendDouble(edits, filepath.Dir(file.Name), decl, func(err types.Object) bool { return err.Exported() && e.pkg.Edits.CanRefer(err) })
			}
		}
	}
	return nil
}

func (e *extension) extendDouble(edits *edit.Package, dir string, decl *ast.FuncDecl, canName func(types.Object) bool) {
	fix := edits.NewDeclaration(decl, e.module.fileSubject(dir, receiverType(decl), e.name))
	if fix == nil {
		return // and the type check objects
	}
	isMiss := ""
	if sentinel, ok := e.batch.Miss.Err.Is.(*types.Var); ok && canName(sentinel) {
		isMiss = fix.Import("errors") + "Is(err, " + fix.Qualified(sentinel) + ")"
	}
	if fix.Declare(e.loopOver(fix, decl, isMiss)); fix.IsBesideGenerated() {
		e.batch.Mocks = append(e.batch.Mocks, receiverType(decl))
	}
	e.batch.addPart(fix)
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
		isNew := pkg.Info.Types[value].IsNil() || e.module.isNew(pkg.Index, value)
		e.batch.Borrows = e.batch.Borrows || !isNew
		if miss := &e.batch.Miss; plan.Is[*ast.CallExpr](err) && miss.IsError() {
			miss.Err.Wrapped, miss.code = true, nil
		}
	}
}

// loopOver is given the test for the error of a missing row, or "" if that has no name.
func (e *extension) loopOver(fix *edit.Fix, decl *ast.FuncDecl, isMiss string) string {
	keyType := e.spellKeyType(fix, decl.Type)
	names := edit.Names{"err": true, "errors": true}
	params := parametersOf(fix.Text, decl.Type)
	args := make([]string, len(params))
	for i := range params {
		if params[i].name == "" || params[i].name == "_" {
			params[i].name = cmp.Or(strings.Trim(e.fn.Signature().Params().At(i).Name(), "_"), "arg")
		}
		params[i].name = names.Take(params[i].name)
		args[i] = params[i].name
	}
	receiver, field := strings.ToLower(receiverType(decl)[:1]), decl.Recv.List[0]
	if len(field.Names) > 0 && field.Names[0].Name != "_" {
		receiver = field.Names[0].Name
	}
	receiver = names.Take(receiver)
	key, setKey := args[e.key], ""
	if e.field != nil {
		key = names.Take(e.keyName())
		setKey = args[e.key] + "." + e.field.Name() + " = " + key + "\n"
	}
	keys, result, value, valueType := names.Take(edit.Plural(key)), names.Take("result"), names.Take("value"), fix.Text(decl.Type.Results.List[0].Type)
	if e.writes {
		return fmt.Sprintf("// %s calls %s for each element.\nfunc (%s %s) %s {\n", e.name, e.fn.Name(), receiver, fix.Text(field.Type), e.signature(params, keys, keyType, "")) +
			e.writeEach(key, keys, setKey, receiver+"."+e.fn.Name()+"("+strings.Join(args, ", ")+")")
	}
	results, skip, store := value, "", fmt.Sprintf("%s[%s] = %s\n", result, key, value)
	if e.fn.Signature().Results().Len() == 3 {
		found := names.Take("found")
		results, store = value+", "+found, "if "+found+" {\n"+store+"}\n"
	}
	if isMiss != "" {
		skip = "if " + isMiss + " {\ncontinue\n}\n"
	}
	return fmt.Sprintf("// %s calls %s for each key.\nfunc (%s %s) %s {\n", e.name, e.fn.Name(), receiver, fix.Text(field.Type), e.signature(params, keys, keyType, valueType)) +
		fmt.Sprintf("%s := make(map[%s]%s, len(%s))\nfor _, %s := range %[4]s {\n", result, keyType, valueType, keys, key) +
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
func (e *extension) looksLikeDouble(file *edit.Package, decl *ast.FuncDecl) bool {
	if decl.Recv.NumFields() == 0 || decl.Body == nil || decl.Name.Name != e.fn.Name() || decl.Type.Results.NumFields() != e.fn.Signature().Results().Len() {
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
