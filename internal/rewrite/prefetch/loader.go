package prefetch

import (
	"fmt"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/emit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// A preloader's own function reads level by level, and stops at its first error:
//
//	func preloadCard(db *sql.DB, dogs []Dog) (cardRows, error) {
//		var ownerIDs, dogIDs []int64
//		for _, d := range dogs { ... }
//		var loaded cardRows
//		var err error
//		if loaded.owners, err = loadOwnersByIDs(db, ownerIDs); err != nil {
//			return cardRows{}, err
//		}

// A member is one map, or one struct of another helper's, with the steps that look into it.
type member struct {
	*batchCall
	steps      []step
	rows, keys string
}

func (m *member) first() *placed { return m.steps[0].place() }

// loader spells the function, and edits the helper's reads.
func (p *preloader) loader(fix *edit.Fix, to caller) string {
	members := p.members(fix, to)
	var declarations, body string
	switch {
	case p.tree != nil:
		body = p.tree.write(fix, members[0])
	case len(members) == 1:
		body = p.loadOnly(fix, members[0])
	default:
		declarations, body = p.loadSeveral(fix, members, to)
	}
	receiver, fixed := "", p.fixed
	if p.isMethod() {
		receiver, fixed = fix.Text(p.decl.Recv)+" ", fixed[1:]
	}
	var params []string
	for _, v := range fixed {
		params = append(params, v.Name()+" "+fix.Type(v.Type()))
	}
	params = append(params, p.listName+" []"+fix.Type(p.element.Type()))
	return declarations + fmt.Sprintf("// %s reads what %s needs for many calls at once.\nfunc %s%[1]s(%[4]s) (%[5]s, error) {\n%[6]s}\n",
		p.loaderName, p.withName, receiver, strings.Join(params, ", "), p.call.rowsType(fix), body)
}

// members gives two steps one map if they call the same function, as for a poster and an assignee.
func (p *preloader) members(fix *edit.Fix, to caller) (members []*member) {
	for _, s := range p.steps {
		call := s.prepare(fix, to)
		i := slices.IndexFunc(members, func(m *member) bool {
			return call.batch != nil && m.batch == call.batch && canLoadTogether(m.first(), s.place())
		})
		if i < 0 {
			members = append(members, &member{batchCall: call, steps: []step{s}})
			continue
		}
		members[i].steps = append(members[i].steps, s)
		if noun := typeNoun(elementOf(call.batch.Value)); noun != "" {
			members[i].rowNames = append([]string{edit.Unexported(edit.Plural(noun))}, members[i].rowNames...)
			members[i].keyNames = append([]string{edit.Unexported(noun + lastWord.FindString(members[i].keyNames[0]))}, members[i].keyNames...)
		}
	}
	return members
}

func canLoadTogether(a, b *placed) bool {
	return a.sharesLoop() && b.sharesLoop() && slices.Equal(a.plan.FixedCode, b.plan.FixedCode) && slices.Equal(a.usability(""), b.usability(""))
}

// sharesLoop reports whether the keys can be collected before anything is read, in one loop with others.
func (p *placed) sharesLoop() bool { return len(p.needs) == 0 && p.plan.DeclaresNothing() }

func (m *member) useRows(fix *edit.Fix, rows string) {
	m.rows = rows
	for _, s := range m.steps {
		s.useRows(fix, rows, rows+" == nil")
	}
}

// collect spells one loop that gathers the keys of some members. Those with the same keys share a slice.
func collect(fix *edit.Fix, members ...*member) string {
	var plans []*plan.Plan
	for _, m := range members {
		for _, s := range m.steps {
			plans = append(plans, s.place().plan)
		}
	}
	declarations, body := "", skipNil(plans)
	named := map[string]string{}
	for _, m := range members {
		first := m.first().plan
		if len(m.steps) == 1 && first.KeysAreList {
			m.keys, _ = emit.CollectKeys(first, fix, "")
			continue
		}
		same := m.appends("keys")
		if m.keys = named[same]; m.keys == "" {
			m.keys = fix.Local(m.keyNames...)
			declarations, body, named[same] = declarations+emit.DeclareKeys(first, fix, m.keys), body+m.appends(m.keys), m.keys
		}
		for _, s := range m.steps {
			emit.PrepareKeys(s.place().plan, fix, m.keys)
		}
	}
	if declarations == "" {
		return ""
	}
	return declarations + plans[0].Header + " {\n" + body + "}\n"
}

// skipNil makes the test for a nil element once, if several plans all have it.
func skipNil(plans []*plan.Plan) string {
	test := plans[0].ElementTest()
	if len(plans) == 1 || slices.ContainsFunc(plans, func(p *plan.Plan) bool { return p.ElementTest() == "" }) {
		return ""
	}
	for _, p := range plans {
		p.OmitElementTest()
	}
	return "if " + strings.Replace(test, "!=", "==", 1) + " {\ncontinue\n}\n"
}

func (m *member) appends(keys string) (code string) {
	for _, s := range m.steps {
		code += emit.AppendKeys(s.place().plan, keys)
	}
	return code
}

// onError spells what the preloader does with the error of a member's call.
func (p *preloader) onError(fix *edit.Fix, m *member, err string) string {
	if failure := m.first().failure; failure != nil {
		return failure.spellInPreloader(fix, p.noRows(fix), err, m.what)
	}
	return "return " + p.noRows(fix) + ", " + err + "\n"
}

func (p *preloader) noRows(fix *edit.Fix) string {
	if p.call.isStruct {
		return p.call.rowsType(fix) + "{}"
	}
	return "nil"
}

// takeOnly makes the one member the helper's new parameter.
func (p *preloader) takeOnly(fix *edit.Fix, m *member) {
	p.call, p.param = &batchCall{rowNames: m.rowNames, what: m.what, rowsType: m.rowsType, isStruct: m.isStruct}, fix.Local(m.rowNames...)
	if m.isStruct {
		p.call.rowNames = append([]string{"preloaded"}, m.rowNames...)
	}
	m.useRows(fix, p.param)
}

func (p *preloader) loadOnly(fix *edit.Fix, m *member) string {
	p.takeOnly(fix, m)
	code := collect(fix, m)
	if usable := m.first().usability(m.keys); len(usable) > 0 {
		code += fmt.Sprintf("if %s {\nreturn %s, nil\n}\n", negated(usable), p.noRows(fix))
	}
	err := p.nameError(fix)
	if onError := p.onError(fix, m, err); onError != "return "+p.noRows(fix)+", "+err+"\n" {
		return code + fmt.Sprintf("%s, %s := %s\nif %[2]s != nil {\n%[4]s}\nreturn %[1]s, nil\n", p.param, err, m.spell(m.keys), onError)
	}
	return code + "return " + m.spell(m.keys) + "\n"
}

// negated turns the tests of usability round.
func negated(tests []string) string {
	return strings.NewReplacer(" != nil", " == nil", ") > 0", ") == 0").Replace(strings.Join(tests, " || "))
}

func (p *preloader) nameError(fix *edit.Fix) string {
	if slices.ContainsFunc(p.variables(), func(v *types.Var) bool { return v.Name() == "err" }) {
		return fix.Local("loadErr")
	}
	return "err"
}

// loadSeveral declares a struct for the maps.
func (p *preloader) loadSeveral(fix *edit.Fix, members []*member, to caller) (declaration, body string) {
	subject := strings.TrimPrefix(edit.Exported(p.loaderName), "Preload")
	name := subject + "Rows"
	if !to.isExported {
		name = edit.Unexported(name)
	}
	name = fix.Global(name, p.loaderName+"Rows")
	rowsType := types.NewTypeName(token.NoPos, p.fn.Pkg(), name, nil)
	p.param = fix.Local("loaded", "preloaded")
	p.call = &batchCall{isStruct: true, what: inWords(subject), rowsType: func(fix *edit.Fix) string { return fix.Qualified(rowsType) },
		rowNames: []string{"preloaded", edit.Unexported(subject), edit.Unexported(subject + "Rows")}}
	fields := edit.Names{}
	for _, m := range members {
		free := slices.IndexFunc(m.rowNames, func(name string) bool { return !fields[name] })
		field := fields.Take(m.rowNames[max(free, 0)])
		m.useRows(fix, p.param+"."+field)
		declaration += field + " " + m.rowsType(fix) + "\n"
	}
	err := p.nameError(fix)
	if atOnce := slices.DeleteFunc(slices.Clone(members), func(m *member) bool { return !m.first().sharesLoop() }); len(atOnce) > 0 {
		body = collect(fix, atOnce...)
	}
	body += fmt.Sprintf("\nvar %s %s\nvar %s error\n", p.param, name, err)
	for _, m := range members {
		if !m.first().sharesLoop() {
			body += "\n" + collect(fix, m)
		}
		load := fmt.Sprintf("if %s, %s = %s; %[2]s != nil {\n%[4]s}\n", m.rows, err, m.spell(m.keys), p.onError(fix, m, err))
		if usable := m.first().usability(m.keys); len(usable) > 0 {
			load = "if " + strings.Join(usable, " && ") + " {\n" + load + "}\n"
		}
		body += load
	}
	declaration = fmt.Sprintf("// %s holds what %s has read.\ntype %[1]s struct {\n%[3]s}\n\n", name, p.loaderName, declaration)
	return declaration, strings.TrimPrefix(body, "\n") + "return " + p.param + ", nil\n"
}
