// Package bill adds 10 to an owner's bill for each dog.
package bill

import (
	"context"
	"database/sql"

	"github.com/go-gorp/gorp/v3"
	"github.com/gocraft/dbr/v2"
	"github.com/pocketbase/dbx"
	"xorm.io/xorm"
)

type Owner struct{ ID, Due int64 }
type Dog struct{ OwnerID int64 }

func Control(db *sql.DB, dogs []Dog) error {
	for _, dog := range dogs {
		var o Owner
		if err := db.QueryRow("SELECT id, due FROM owners WHERE id = ?", dog.OwnerID).Scan(&o.ID, &o.Due); err != nil { // refused: loop-writes
			return err
		}
		if _, err := db.Exec("UPDATE owners SET due = ? WHERE id = ?", o.Due+10, o.ID); err != nil { // refused: write-needs-review
			return err
		}
	}
	return nil
}

func Gorp(db *sql.DB, m *gorp.DbMap, dogs []Dog) error {
	for _, dog := range dogs {
		var o Owner
		if err := db.QueryRow("SELECT id, due FROM owners WHERE id = ?", dog.OwnerID).Scan(&o.ID, &o.Due); err != nil { // refused: loop-calls-unread-dependency
			return err
		}
		if _, err := m.Exec("UPDATE owners SET due = ? WHERE id = ?", o.Due+10, o.ID); err != nil {
			return err
		}
	}
	return nil
}

func Dbr(sess *dbr.Session, dogs []Dog) error {
	for _, dog := range dogs {
		var o Owner
		if err := sess.QueryRow("SELECT id, due FROM owners WHERE id = ?", dog.OwnerID).Scan(&o.ID, &o.Due); err != nil { // refused: loop-calls-unread-dependency
			return err
		}
		if _, err := sess.Update("owners").Set("due", o.Due+10).Where("id = ?", o.ID).Exec(); err != nil {
			return err
		}
	}
	return nil
}

func Dbr2(db *sql.DB, sess *dbr.Session, dogs []Dog) error {
	for _, dog := range dogs {
		var o Owner
		if err := db.QueryRow("SELECT id, due FROM owners WHERE id = ?", dog.OwnerID).Scan(&o.ID, &o.Due); err != nil { // refused: loop-calls-unread-dependency
			return err
		}
		if _, err := sess.Update("owners").Set("due", o.Due+10).Where("id = ?", o.ID).Exec(); err != nil {
			return err
		}
	}
	return nil
}

func Dbx(db *sql.DB, x *dbx.DB, dogs []Dog) error {
	for _, dog := range dogs {
		var o Owner
		if err := db.QueryRow("SELECT id, due FROM owners WHERE id = ?", dog.OwnerID).Scan(&o.ID, &o.Due); err != nil { // refused: loop-calls-unread-dependency
			return err
		}
		if _, err := x.Update("owners", dbx.Params{"due": o.Due + 10}, dbx.HashExp{"id": o.ID}).Execute(); err != nil {
			return err
		}
	}
	return nil
}

func XormCore(db *sql.DB, e *xorm.Engine, dogs []Dog) error {
	for _, dog := range dogs {
		var o Owner
		if err := db.QueryRow("SELECT id, due FROM owners WHERE id = ?", dog.OwnerID).Scan(&o.ID, &o.Due); err != nil { // refused: loop-calls-unlisted-method
			return err
		}
		if _, err := e.DB().ExecContext(ctx, "UPDATE owners SET due = ? WHERE id = ?", o.Due+10, o.ID); err != nil {
			return err
		}
	}
	return nil
}

var ctx = context.Background()
