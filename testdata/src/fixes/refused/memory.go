package refused

import (
	"database/sql"
	"slices"

	"example.com/fixtures/fixes/refused/elsewhere"
)

func rangeSetsFilter(db *sql.DB, ids []int64, key int64) error {
	for _, id := range ids {
		for _, key = range ids {
		}
		var name string
		if err := db.QueryRow(byID, id+key).Scan(&name); err != nil { // refused: input-set-by-range
			return err
		}
	}
	return nil
}

func methodExpression(db *sql.DB, dogs []*Dog) error {
	for _, d := range dogs {
		(*Dog).rehome(d)
		var name string
		if err := db.QueryRow(byID, d.OwnerID).Scan(&name); err != nil { // refused: method-expression
			return err
		}
	}
	return nil
}

func (d *Dog) rehome() { d.OwnerID++ }

func foreignMethodSetsKey(db *sql.DB, tickets []elsewhere.Ticket) error {
	for i := range tickets {
		tickets[i].Advance()
		var name string
		if err := db.QueryRow(byID, tickets[i].Number).Scan(&name); err != nil { // refused: method-changes-input
			return err
		}
	}
	return nil
}

func foreignMethodOfPointer(db *sql.DB, tickets []*elsewhere.Ticket) error {
	for _, t := range tickets {
		t.Advance()
		var name string
		if err := db.QueryRow(byID, t.Number).Scan(&name); err != nil { // refused: input-incremented
			return err
		}
	}
	return nil
}

func keyUsesForeignVariable(db *sql.DB, ids []int64) error {
	for _, id := range ids {
		elsewhere.NextTenant()
		var name string
		if err := db.QueryRow(byID, id+elsewhere.Tenant).Scan(&name); err != nil { // refused: kept-reference-changes-input
			return err
		}
	}
	return nil
}

func countedListIsMadeAgain(db *sql.DB, ids []int64) error {
	for i := 0; i < len(slices.Clone(ids)); i++ {
		var name string
		if err := db.QueryRow(byID, ids[i]).Scan(&name); err != nil { // refused: list-not-repeatable
			return err
		}
	}
	return nil
}
