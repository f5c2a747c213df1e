package bulk

import (
	"go/ast"
	"go/types"
	"regexp"
	"slices"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/bykeys"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/ormfix"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/workspace"
)

// A form is a function or interface method that writes for a list.
type form struct {
	*bykeys.Batch
	Traits
}

type derivation struct {
	form    *form
	refusal *guard.Refusal
}

func noRewrite(call *ast.CallExpr) *guard.Refusal {
	return plan.Writes.Refuse("write-has-no-rewrite", call)
}

// layer reads a call of one of the module's functions, of which one argument varies.
func (f *Fixer) layer(site *plan.Site) (*Write, *guard.Refusal) {
	call := site.Call
	fn, _ := typeutil.Callee(site.Info, call).(*types.Func)
	switch {
	case fn == nil || fn.Pkg() == nil || !site.IsInModule(fn.Pkg()) && f.module.Package(fn.Pkg()) == nil:
		return nil, noRewrite(call)
	case f.module.Package(fn.Pkg()) == nil:
		return nil, bykeys.NeedsModule.Refuse("write-function-unseen", call)
	case !hasPluralForm(fn) || len(call.Args) != fn.Signature().Params().Len():
		return nil, bykeys.Signature.Refuse("write-signature", call).Because(fn.Name() + " is generic, variadic, or returns neither error nor (T, error)")
	}
	param, refusal := site.KeyAmong(call.Args)
	if refusal != nil {
		return nil, bykeys.Signature.Refuse("write-not-one-argument", call).Because("the element is not just one of its arguments")
	}
	arg, p := call.Args[param], bykeys.Plural{Func: fn, Param: param}
	form, refusal := f.formOf(p)
	example := ormfix.ExampleIn(site, arg)
	if refusal != nil && example != nil && plan.AddressOf(arg) == nil {
		p.Field = example.Field // DeleteMember(ctx, Params{TeamID: team, UserID: id})
		form, refusal = f.formOf(p)
	}
	if refusal != nil {
		return nil, refusal
	}
	if p.Name = form.Name; isHidden(site, p) {
		return nil, notOneWrite.Refuse("write-name-hidden", call).Because("the receiver has another " + form.Name)
	}
	w := &Write{Traits: form.Traits, Values: []ast.Expr{arg}, Element: p.Element(), Noun: p.Noun(), form: form}
	w.Assumes, w.OnlyError = slices.Clip(w.Assumes), true
	if p.Field != nil {
		w.Values[0] = example.Key
	}
	w.Spell = func(s *Sender) (string, []edit.Part) {
		var name ast.Node = call.Fun
		if member, ok := name.(*ast.SelectorExpr); ok {
			name = member.Sel
		}
		if p.Field == nil {
			return "", []edit.Part{Replacing(name, form.Name), Replacing(arg, s.List)}
		}
		end := call.Args[len(call.Args)-1].End()
		return "", []edit.Part{Replacing(name, form.Name), WithoutKey(s.Fix, example), {From: end, To: end, Code: ", " + s.List}}
	}
	return w, nil
}

// isHidden reports whether the method is promoted to a type that has something else by the name of its form for a list.
func isHidden(site *plan.Site, p bykeys.Plural) bool {
	method, _ := site.Call.Fun.(*ast.SelectorExpr)
	selection := site.Info.Selections[method]
	if selection == nil {
		return false
	}
	member, _, _ := types.LookupFieldOrMethod(selection.Recv(), true, p.Func.Pkg(), p.Name)
	return member != nil && member != types.Object(p.Existing())
}

func hasPluralForm(fn *types.Func) bool {
	sig := fn.Signature()
	isGeneric := fn != fn.Origin() || sig.TypeParams() != nil || sig.RecvTypeParams() != nil
	results := sig.Results().Len()
	return !isGeneric && !sig.Variadic() && (results == 1 || results == 2) && plan.IsErrorType(sig.Results().At(results-1).Type())
}

func (f *Fixer) formOf(p bykeys.Plural) (*form, *guard.Refusal) {
	if p.Name == "" {
		p.Name = f.nameFor(p)
	}
	if d, ok := f.forms[p]; ok {
		return d.form, d.refusal
	}
	f.forms[p] = derivation{refusal: notOneWrite.Refuse("write-recursive", nil).Because(p.Func.Name() + " calls itself")}
	derive := f.ofFunction
	if workspace.InterfaceOf(p.Func) != nil {
		derive = f.ofInterface
	}
	form, refusal := derive(p)
	f.forms[p] = derivation{form, refusal}
	return form, refusal
}

// ofInterface keeps what holds for all implementations. A decorator relies on what those before it give.
func (f *Fixer) ofInterface(p bykeys.Plural) (*form, *guard.Refusal) {
	whole := &form{Batch: &bykeys.Batch{Name: p.Name}, Traits: Traits{TakesEmpty: true}}
	var decorators []bykeys.Plural
	batch, refusal := f.module.Extend(p, func(method *types.Func, isDecorator bool) (*bykeys.Batch, *guard.Refusal) {
		own := p
		if own.Func = method; isDecorator {
			f.forms[p], decorators = derivation{form: whole}, append(decorators, own)
		}
		form, refusal := f.formOf(own)
		if refusal != nil {
			return nil, refusal
		}
		whole.merge(form.Traits)
		return form.Batch, nil
	})
	if refusal != nil {
		whole = nil
	} else {
		whole.Batch = batch
		for _, assumption := range batch.Assumes {
			whole.Traits.Assumes = append(whole.Traits.Assumes, assumption.Clause)
		}
	}
	for _, own := range decorators { // a loop that calls one directly needs the whole extension
		f.forms[own] = derivation{whole, refusal}
	}
	return whole, refusal
}

func (f *form) merge(other Traits) {
	t := &f.Traits
	t.Assumes, t.Tables = slices.Concat(t.Assumes, other.Assumes), slices.Concat(t.Tables, other.Tables)
	t.Verb, t.TakesEmpty = other.Verb, t.TakesEmpty && other.TakesEmpty
	switch {
	case t.Fills == nil:
		t.Fills = other.Fills
	case other.Fills != nil:
		t.Fills = t.Fills.and(other.Fills)
	}
}

func (f *Filling) and(other *Filling) *Filling {
	both := &Filling{Row: f.Row, Loses: f.Loses || other.Loses, Associated: slices.Concat(f.Associated, other.Associated)}
	if f.Key == other.Key {
		both.Key = f.Key
	}
	return both
}

var (
	byPhrase    = regexp.MustCompile(`^(.+)(By|For)([A-Z]\w*)$`)
	verbAndNoun = regexp.MustCompile(`^(?i:create|insert|add|save|store|record|delete|remove)[A-Z][a-z]+([A-Z][a-z]+)?$`)
)

// defaultName gives CreateMany for Create, DeleteByIDs for Delete, AddToys for AddToy and DeleteToysByIDs for DeleteToyByID.
func defaultName(p bykeys.Plural) string {
	subject, by := p.Func.Name(), ""
	if match := byPhrase.FindStringSubmatch(subject); match != nil {
		subject, by = match[1], match[2]+edit.Plural(match[3])
	}
	switch {
	case verbAndNoun.MatchString(subject) && edit.Plural(subject) != subject:
		subject = edit.Plural(subject)
	case by == "" && bykeys.KindOf(p.Element()) != bykeys.NoKey:
		by = "By" + edit.Plural(edit.Exported(p.Noun()))
	}
	if subject+by == p.Func.Name() {
		return subject + by + "Many"
	}
	return subject + by
}
