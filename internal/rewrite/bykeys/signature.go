package bykeys

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/types"
	"regexp"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// Signature is the refusal of a function that takes no key, or returns no value and error. It may still be a helper.
const Signature guard.Reason = "the function's signature has no many-keys form"

// OtherBuilds is the refusal of a function that other builds may declare too, and would then lack what a fix adds to it.
const OtherBuilds guard.Reason = "other builds may have their own version of the function"

const (
	notOneQuery guard.Reason = "the function is more than one query for its key"
	unknownMiss guard.Reason = "what the function does without a row is not known"
	nameTaken   guard.Reason = "the name of the many-keys function is taken"
)

func (r request) keyType() types.Type {
	if r.field != nil {
		return r.field.Type()
	}
	if r.condition != "" {
		return r.argument
	}
	return r.fn.Signature().Params().At(r.key).Type()
}

func (r request) checkSignature() *guard.Refusal {
	fn := r.fn
	sig := fn.Signature()
	switch {
	case fn != fn.Origin(), sig.TypeParams() != nil, sig.RecvTypeParams() != nil:
		return Signature.Refuse("bykeys-generic", nil).Because(fn.Name() + " is generic")
	case !returnsValue(sig):
		return Signature.Refuse("bykeys-results", nil).Because(fn.Name() + " returns neither (T, error) nor (T, bool, error)")
	case KindOf(r.keyType()) == NoKey:
		return Signature.Refuse("bykeys-key-type", nil).Because(fn.Name() + " takes no integer, string or UUID")
	}
	return nil
}

func returnsValue(sig *types.Signature) bool {
	results := sig.Results()
	switch results.Len() {
	case 2:
		return plan.IsErrorType(results.At(1).Type())
	case 3:
		return types.Identical(results.At(1).Type(), types.Typ[types.Bool]) && plan.IsErrorType(results.At(2).Type())
	}
	return false
}

// A KeyKind says how far Go's comparison of two keys agrees with the database's.
type KeyKind uint8

// The kinds of key.
const (
	NoKey   KeyKind = iota
	Integer         // both agree
	UUID            // both agree, as a value has one spelling
	Text            // what Go finds equal the database does, but the database may find more
)

// KindOf judges the type of a key. A sql.NullInt64 is a key of the map as it is: if it is not valid, no row has it.
func KindOf(t types.Type) KeyKind {
	if plan.TypeName(t) == pgtype+"UUID" {
		return UUID
	}
	if value := nullable(t); value != nil {
		return KindOf(value.Type())
	}
	basic, isBasic := t.Underlying().(*types.Basic)
	switch {
	case plan.IsUUID(t):
		return UUID
	case !isBasic, plan.HasMethod(t, "Value"), plan.HasMethod(t, "Scan"):
		return NoKey
	case basic.Kind() == types.Uint8: // a list of them is sent as bytes
		return NoKey
	case basic.Kind() == types.String:
		return Text
	case plan.IsIntegerKey(t):
		return Integer
	}
	return NoKey
}

const pgtype = "github.com/jackc/pgx/v5/pgtype."

// IsPgtype reports whether a key has one of the types that sqlc gives pgx's nullable columns.
func IsPgtype(t types.Type) bool {
	name, ok := strings.CutPrefix(plan.TypeName(t), pgtype)
	return ok && slices.Contains([]string{"Int2", "Int4", "Int8", "Text", "UUID"}, name)
}

// nullable returns the field for the value of a sql.NullInt64, a uuid.NullUUID or their like, or nil.
func nullable(t types.Type) *types.Var {
	name := plan.TypeName(t)
	fields, ok := t.Underlying().(*types.Struct)
	if ok && (strings.HasPrefix(name, "database/sql.Null") || strings.HasSuffix(name, ".NullUUID") || IsPgtype(t)) {
		return fields.Field(0)
	}
	return nil
}

var (
	byPhrase       = regexp.MustCompile(`^(.+)(By|For)([A-Z]\w*)$`)
	hasPreposition = regexp.MustCompile(`(For|Of|With|Without|In)[A-Z]`)
	hasNoun        = regexp.MustCompile(`^(?i:get|find|load|fetch|select|read|retrieve|lookup|query)[A-Z]`)
)

// defaultName gives FindByIDs for Find, GetOwnersByIDs for GetOwner and GetOwnerByID, and ListDogsByOwnerIDs for ListDogs.
func (c *call) defaultName() string {
	subject, by, keys := c.fn.Name(), "By", c.keyWord()
	if match := byPhrase.FindStringSubmatch(subject); match != nil {
		subject, by, keys = match[1], match[2], match[3]
	}
	// GetComment(commentID) needs the noun once.
	if noun, ok := strings.CutSuffix(keys, "ID"); ok && noun != "" && strings.HasSuffix(subject, noun) && !strings.HasSuffix(c.fn.Name(), keys) {
		keys = "ID"
	}
	if hasNoun.MatchString(subject) && !hasPreposition.MatchString(subject) {
		subject = edit.Plural(subject)
	}
	if name := subject + by + edit.Plural(c.inHabit(keys)); name != c.fn.Name() {
		return name
	}
	return c.fn.Name() + "Many"
}

// otherName is for when the default is taken.
func (c *call) otherName() string {
	if c.condition != "" {
		return c.fn.Name() + "By" + c.inHabit(c.keyWord()) + "Batch"
	}
	return c.fn.Name() + "Batch"
}

var spelledID = regexp.MustCompile(`I[dD]s?([A-Z]|$)`)

// votesForID counts how many more of some names spell it Id than ID.
func votesForID(names ...string) (votes int) {
	for _, name := range names {
		if word := spelledID.FindString(name); strings.HasPrefix(word, "Id") {
			votes++
		} else if word != "" {
			votes--
		}
	}
	return votes
}

// habitOf is votesForID for what a package declares.
func (m *Module) habitOf(pkg *types.Package) int {
	if _, ok := m.habits[pkg]; !ok && pkg != nil {
		m.habits[pkg] = votesForID(pkg.Scope().Names()...)
	}
	return m.habits[pkg]
}

// inHabit turns OwnerID into OwnerId if most names in the function's package, with its own, spell it so.
func (c *call) inHabit(key string) string {
	votes := c.habit + votesForID(c.fn.Name(), c.keyName())
	if stem, ok := strings.CutSuffix(key, "ID"); ok && votes > 0 && !strings.HasSuffix(stem, "U") {
		return stem + "Id"
	}
	return key
}

// keyName is that of the parameter or field.
func (r request) keyName() string {
	if r.field != nil {
		return edit.Unexported(r.field.Name())
	}
	if r.condition != "" {
		return edit.Unexported(r.column())
	}
	return cmp.Or(strings.Trim(r.fn.Signature().Params().At(r.key).Name(), "_"), "key")
}

func (r request) keyWord() string {
	word := edit.Exported(r.keyName())
	if stem, ok := strings.CutSuffix(word, "Id"); ok {
		return stem + "ID"
	}
	return word
}

func (r request) comment(leavesOut bool) string {
	comment := fmt.Sprintf("%s is the batch version of %s, keyed by %s.", r.name, r.fn.Name(), Words(r.keyWord()))
	if r.writes {
		comment = fmt.Sprintf("%s is the batch version of %s.", r.name, r.fn.Name())
	} else if leavesOut {
		comment += " Keys that are not found are absent from the map."
	}
	if r.field != nil {
		comment += " The field " + r.field.Name() + " is ignored."
	}
	return Comment(comment)
}

// commentWidth is the length after which a comment's line is broken.
const commentWidth = 80

// Comment spells a text as lines of a comment.
func Comment(text string) (lines string) {
	line := "//"
	for word := range strings.FieldsSeq(text) {
		if len(line)+1+len(word) > commentWidth && line != "//" {
			lines, line = lines+line+"\n", "//"
		}
		line += " " + word
	}
	return lines + line + "\n"
}

// Words turns OwnerIDs into "owner IDs".
func Words(name string) string {
	stem, id := name, ""
	if at := strings.LastIndex(name, "ID"); at >= 0 && strings.TrimSuffix(name[at:], "s") == "ID" && !strings.HasSuffix(name[:at], "U") {
		stem, id = name[:at], name[at:]
	}
	return strings.TrimSpace(strings.ReplaceAll(model.SnakeCase(stem), "_", " ") + " " + id)
}

// A parameter is one of a function's type, as the source spells it.
type parameter struct{ name, typ string }

func parametersOf(text func(ast.Node) string, fn *ast.FuncType) (params []parameter) {
	for _, field := range fn.Params.List {
		if len(field.Names) == 0 {
			params = append(params, parameter{"", text(field.Type)})
		}
		for _, name := range field.Names {
			params = append(params, parameter{name.Name, text(field.Type)})
		}
	}
	return params
}

// signature spells the many-keys form from its name on, with a slice called keys.
func (r request) signature(params []parameter, keys, keyType, valueType string) string {
	list := parameter{keys, "[]" + keyType}
	if params[0].name == "" {
		list.name = ""
	}
	if params = slices.Clone(params); r.field == nil {
		params = slices.Replace(params, r.position(), r.key+1, list)
	} else {
		params = append(params, list)
	}
	if r.writes {
		return fmt.Sprintf("%s(%s) error", r.name, join(params))
	}
	return fmt.Sprintf("%s(%s) (map[%s]%s, error)", r.name, join(params), keyType, valueType)
}

// join writes a type once for neighbours that share it.
func join(params []parameter) string {
	spelled := make([]string, len(params))
	for i, p := range params {
		spelled[i] = strings.TrimSpace(p.name + " " + p.typ)
		if p.name != "" && i+1 < len(params) && params[i+1].typ == p.typ {
			spelled[i] = p.name
		}
	}
	return strings.Join(spelled, ", ")
}

// spellKeyType takes the source's own words where it has them.
func (r request) spellKeyType(fix *edit.Fix, fn *ast.FuncType) string {
	if r.field != nil || r.condition != "" {
		return fix.Type(r.keyType())
	}
	return parametersOf(fix.Text, fn)[r.key].typ
}
