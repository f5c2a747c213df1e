package sqlfix

import (
	"fmt"
	"go/ast"
	"go/types"
	"slices"
	"strconv"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/bykeys"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
	"github.com/nplusonelint/nplusonelint/internal/sqltext"
)

const (
	pqPath   = "github.com/lib/pq"
	sqlxPath = "github.com/jmoiron/sqlx"
)

// statement spells the code that prepares the statement for a chunk, and the arguments that then send it.
func (r *read) statement(w *bykeys.Writer, parts []sqltext.Part) (setup, args string) {
	if r.builder != nil {
		return r.builder.statement(w)
	}
	query, list := w.Name("query"), w.Name("args")
	if r.TakesArray {
		sql, others := r.spellParts(w, parts, func(c *concatenation, before int) {
			c.text(" = ANY($" + strconv.Itoa(before+1) + r.keyed.Cast + prefixIf(r.keyed.Cast != "", "[]") + ")")
		})
		if name, ok := r.nameAsSqlc(w, sql); ok {
			sql = name
		} else if strings.Contains(sql, "+") || len(sql) > maxInline {
			setup, sql = query+" := "+sql+"\n", query
		}
		return setup, strings.Join(slices.Concat([]string{sql}, others, []string{r.array(w)}), ", ")
	}
	if r.expandsLists() {
		sql, others := r.spellParts(w, parts, func(c *concatenation, _ int) { c.text(" IN (?)") })
		setup = fmt.Sprintf("%s, %s, %s := %sIn(%s)\nif %[3]s != nil {\n%[6]s}\n",
			query, list, w.Err, w.Import(sqlxPath), strings.Join(slices.Concat([]string{sql}, others, []string{w.Chunk}), ", "), w.Fail)
		return setup, r.rebound(w, query) + ", " + list + "..."
	}
	return r.listStatement(w, parts)
}

// maxInline is the length up to which a statement stands in the call that sends it.
const maxInline = 70

// nameAsSqlc gives the batch of one of sqlc's queries a constant like theirs.
func (r *read) nameAsSqlc(w *bykeys.Writer, literal string) (name string, ok bool) {
	sql, err := strconv.Unquote(literal)
	if err != nil || !strings.HasPrefix(r.text.sql, "-- name: ") {
		return "", false
	}
	return w.Constant(edit.Quote(sql + "\n"))
}

// takesArray reports whether the keys can be one parameter, as they can if the database is surely PostgreSQL.
func (r *read) takesArray() bool {
	importsSQLite := slices.ContainsFunc(r.site.Drivers, func(path string) bool { return strings.Contains(path, "sqlite") })
	isPostgres := r.site.Dialect == "postgres" || r.site.Dialect == "" && !importsSQLite
	switch {
	case r.library == catalog.Pgx:
		return r.pgxEncodesKeys()
	case !r.keyed.Numbered || !isPostgres:
		return false
	}
	return r.usesPq() || slices.Contains(r.site.Drivers, "github.com/jackc/pgx/v5/stdlib") && r.pgxEncodesKeys()
}

func (r *read) usesPq() bool {
	return r.library != catalog.Pgx && slices.Contains(r.site.Drivers, pqPath)
}

func (r *read) array(w *bykeys.Writer) string {
	if r.usesPq() {
		return w.Import(pqPath) + "Array(" + w.Chunk + ")"
	}
	if list := r.uuidList(); list != nil {
		return w.Qualified(list) + "(" + w.Chunk + ").Strings()"
	}
	return w.Chunk
}

// pgxEncodesKeys reports whether every version of pgx can send a slice of the keys in every mode. Where it
// does not ask the server for the parameters' types, as behind PgBouncer, it knows only the basic ones and its own.
func (r *read) pgxEncodesKeys() bool {
	t := model.Deref(r.site.Info.TypeOf(r.Key))
	if key, ok := types.Unalias(t).(*types.Basic); ok {
		return slices.Contains([]types.BasicKind{types.Int, types.Int16, types.Int32, types.Int64, types.String}, key.Kind())
	}
	return bykeys.IsPgtype(t) || r.uuidList() != nil
}

// uuidList returns the type uuid.UUIDs, which makes strings of the keys, or nil.
func (r *read) uuidList() types.Object {
	if t := model.Deref(r.site.Info.TypeOf(r.Key)); plan.TypeName(t) == "github.com/google/uuid.UUID" {
		return catalog.Named(t).Obj().Pkg().Scope().Lookup("UUIDs")
	}
	return nil
}

// castKeepsKey reports whether the keys that are the same after the statement's cast are so in Go, as far as their kind promises.
func (r *read) castKeepsKey() bool {
	kind := bykeys.KindOf(model.Deref(r.site.Info.TypeOf(r.Key)))
	switch strings.ToLower(strings.TrimPrefix(r.keyed.Cast, "::")) {
	case "":
		return true
	case "uuid":
		return kind != bykeys.Integer
	case "text", "varchar", "citext":
		return kind == bykeys.Text
	case "bigint", "int", "integer", "smallint", "int2", "int4", "int8":
		return kind == bykeys.Integer
	}
	return false
}

// expandsLists reports whether sqlx.In does for the keys and leaves all else alone. It takes each question
// mark for a parameter, and each slice for a list.
func (r *read) expandsLists() bool {
	isList := func(arg ast.Expr) bool { return !plan.IsFlat(r.site.Info.TypeOf(arg)) }
	return r.isExpanded || (r.library == catalog.Sqlx || r.text.isRebound) && !r.keyed.Numbered &&
		strings.Count(r.text.sql, "?") == len(r.args) && !slices.ContainsFunc(r.args, isList)
}

// listStatement gives each key a placeholder of its own.
func (r *read) listStatement(w *bykeys.Writer, parts []sqltext.Part) (setup, args string) {
	query, list, marks, key := w.Name("query"), w.Name("args"), w.Name("marks"), w.Name("key")
	sql, others := r.spellParts(w, parts, func(c *concatenation, _ int) {
		if r.keyed.Numbered {
			c.text(" IN (")
			c.code(w.Import("strings") + "Join(" + marks + `, ", ")`)
		} else {
			c.text(" IN (?")
			c.code(w.Import("strings") + `Repeat(", ?", len(` + w.Chunk + ")-1)")
		}
		c.text(")")
	})
	setup = fmt.Sprintf("%s := []%s{%s}\n", list, w.Any(), strings.Join(others, ", "))
	if len(others) == 0 {
		setup = fmt.Sprintf("%s := make([]%s, 0, len(%s))\n", list, w.Any(), w.Chunk)
	}
	mark := ""
	if r.keyed.Numbered {
		setup += fmt.Sprintf("%s := make([]string, 0, len(%s))\n", marks, w.Chunk)
		mark = fmt.Sprintf("%[1]s = append(%[1]s, \"$\"+%sItoa(len(%s))%s)\n", marks, w.Import("strconv"), list, prefixIf(r.keyed.Cast != "", "+"+strconv.Quote(r.keyed.Cast)))
	}
	setup += fmt.Sprintf("for _, %[1]s := range %[2]s {\n%[3]s = append(%[3]s, %[1]s)\n%[4]s}\n%[5]s := %[6]s\n", key, w.Chunk, list, mark, query, sql)
	return setup, r.rebound(w, query) + ", " + list + "..."
}

// rebound gives a statement to Rebind if the original does.
func (r *read) rebound(w *bykeys.Writer, query string) string {
	if r.text.isRebound {
		return w.Text(r.handle) + ".Rebind(" + query + ")"
	}
	return query
}

// spellParts returns the statement and its arguments besides the keys. keys is told how many come before them.
func (r *read) spellParts(w *bykeys.Writer, parts []sqltext.Part, keys func(c *concatenation, before int)) (sql string, others []string) {
	var c concatenation
	var order []int // the original's arguments, as they are numbered now
	for _, part := range joinKept(parts) {
		switch part.Kind {
		case sqltext.Added:
			c.text(part.Text)
		case sqltext.Kept:
			r.text.spell(w.Fix, &c, part.Span)
		case sqltext.Keys:
			keys(&c, len(order))
		case sqltext.Param:
			if !r.keyed.Numbered || !slices.Contains(order, part.Arg) {
				order, others = append(order, part.Arg), append(others, w.Text(r.args[part.Arg]))
			}
			if r.keyed.Numbered {
				c.text("$" + strconv.Itoa(slices.Index(order, part.Arg)+1))
			} else {
				c.text("?")
			}
		}
	}
	return c.String(), others
}

// joinKept makes one part of neighbours in the original, so that a constant across both keeps its name.
func joinKept(parts []sqltext.Part) (joined []sqltext.Part) {
	for _, part := range parts {
		last := len(joined) - 1
		if last >= 0 && part.Kind == sqltext.Kept && joined[last].Kind == sqltext.Kept && joined[last].Span.End == part.Span.Start {
			joined[last].Span.End = part.Span.End
		} else {
			joined = append(joined, part)
		}
	}
	return joined
}

// takesAllArguments reports whether the new statement has a place for each of the original's, and no other.
func (r *read) takesAllArguments(parts []sqltext.Part) bool {
	used := map[int]bool{r.keyArg: true}
	for _, part := range parts {
		if part.Kind == sqltext.Param {
			used[part.Arg] = true
		}
	}
	return len(used) == len(r.args) && !slices.ContainsFunc(r.keyed.Placeholders, func(p sqltext.Placeholder) bool { return p.Arg >= len(r.args) })
}

func (r *read) hasMethod(name string) bool {
	obj, _, _ := types.LookupFieldOrMethod(r.site.Info.TypeOf(r.handle), true, nil, name)
	method, ok := obj.(*types.Func)
	// That of a wrapper may do anything.
	return ok && catalog.Match(catalog.Callee{Func: method}).Role.Sends()
}
