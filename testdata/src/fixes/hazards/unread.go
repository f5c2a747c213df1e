package hazards

import (
	"context"
	"database/sql"
	"net/http"
	"os/exec"
	"text/template"

	"github.com/go-gorp/gorp/v3"
	"github.com/gocraft/dbr/v2"
	"github.com/google/uuid"
	"github.com/lib/pq"
	"github.com/pocketbase/dbx"
	"github.com/samber/lo"
	"gorm.io/gorm"
	"xorm.io/xorm"

	"example.com/fixtures/fixes/hazards/other"
)

func byGorp(db *sql.DB, ids []int, m *gorp.DbMap) {
	for _, id := range ids {
		m.Exec("UPDATE owners SET due = 0")
		names = append(names, nameOf(db, id)) // refused: loop-calls-unread-dependency
	}
}

func byDbr(db *sql.DB, ids []int, s *dbr.Session) {
	for _, id := range ids {
		s.Update("owners").Set("due", 0).Exec()
		names = append(names, nameOf(db, id)) // refused: loop-calls-unread-dependency
	}
}

func byDbx(db *sql.DB, ids []int, x *dbx.DB) {
	for _, id := range ids {
		x.Update("owners", dbx.Params{"due": 0}, nil).Execute()
		names = append(names, nameOf(db, id)) // refused: loop-calls-unread-dependency
	}
}

func byGorpElsewhere(db *sql.DB, ids []int, m *gorp.DbMap) {
	for _, id := range ids {
		other.ChargeByGorp(m)
		names = append(names, nameOf(db, id)) // refused: loop-calls-unread-dependency
	}
}

func byGorpsInterface(db *sql.DB, ids []int, m gorp.SqlExecutor) {
	for _, id := range ids {
		m.Delete(&id)
		names = append(names, nameOf(db, id)) // refused: loop-calls-unread-dependency
	}
}

type inserter interface{ Insert(rows ...any) error }

func byGorpBehindOwnInterface(db *sql.DB, ids []int, m *gorp.DbMap) {
	var target inserter = m
	if len(ids) > 9 {
		target = discard{}
	}
	for _, id := range ids {
		target.Insert(&id)
		names = append(names, nameOf(db, id)) // refused: loop-calls-unread-dependency
	}
}

type discard struct{}

func (discard) Insert(...any) error { return nil }

func byDependenciesThatHoldNoConnection(db *sql.DB, ids []int) {
	for _, id := range ids {
		_, _, _ = uuid.New(), pq.QuoteIdentifier("owners"), lo.ToPtr(id)
		names = append(names, nameOf(db, id)) // refused: none
	}
}

func xormTruncates(db *sql.DB, ids []int, e *xorm.Engine) {
	for _, id := range ids {
		e.Where("id = ?", id).Truncate()
		names = append(names, nameOf(db, id)) // refused: loop-calls-unlisted-method
	}
}

func xormImports(db *sql.DB, ids []int, e *xorm.Engine) {
	for _, id := range ids {
		e.ImportFile("owners.sql")
		names = append(names, nameOf(db, id)) // refused: loop-calls-unlisted-method
	}
}

func xormsOwnPool(db *sql.DB, ids []int, ctx context.Context, e *xorm.Engine) {
	for _, id := range ids {
		e.DB().ExecContext(ctx, "UPDATE owners SET due = 0")
		names = append(names, nameOf(db, id)) // refused: loop-calls-unlisted-method
	}
}

func gormDropsTable(db *sql.DB, ids []int, g *gorm.DB) {
	for _, id := range ids {
		g.Migrator().DropTable("owners")
		names = append(names, nameOf(db, id)) // refused: loop-calls-unlisted-method
	}
}

func gormRollsBack(db *sql.DB, ids []int, g *gorm.DB) {
	for _, id := range ids {
		g.RollbackTo("before")
		names = append(names, nameOf(db, id)) // refused: loop-writes
	}
}

func gormOnlyBuilds(db *sql.DB, ids []int, g *gorm.DB) {
	for _, id := range ids {
		_ = g.Where("age > ?", id).Order("name").Limit(1)
		names = append(names, nameOf(db, id)) // refused: none
	}
}

func posts(db *sql.DB, ids []int, client *http.Client) {
	for _, id := range ids {
		client.Post("http://127.0.0.1/charge", "text/plain", nil)
		names = append(names, nameOf(db, id)) // refused: loop-calls-other-process // assumes: such as client.Post, change nothing
	}
}

func postsElsewhere(db *sql.DB, ids []int) {
	for _, id := range ids {
		other.Notify()
		names = append(names, nameOf(db, id)) // refused: loop-calls-other-process
	}
}

func runsCommand(db *sql.DB, ids []int) {
	for _, id := range ids {
		exec.Command("charge").Run()
		names = append(names, nameOf(db, id)) // refused: loop-calls-other-process
	}
}

func looksAtRequest(db *sql.DB, ids []int, r *http.Request) {
	for _, id := range ids {
		_ = r.URL.Query().Get(http.StatusText(id))
		names = append(names, nameOf(db, id)) // refused: none
	}
}

func rendersTemplate(db *sql.DB, ids []int, t *template.Template) {
	for _, id := range ids {
		t.Execute(nil, id)
		names = append(names, nameOf(db, id)) // refused: loop-calls-unresolved
	}
}
