package writesrefused

import (
	"database/sql"
	"fmt"
)

const (
	setAge = "UPDATE dogs SET age = ? WHERE id = ?"
	addToy = "INSERT INTO toys (dog_id, name) VALUES (?, ?)"
)

func countsThroughPointer(db *sql.DB, ids []int64) error {
	age := 0
	current := &age
	for _, id := range ids {
		age++
		if _, err := db.Exec(setAge, *current, id); err != nil { // refused: write-reads-changed-variable
			return err
		}
	}
	return nil
}

func countsInPointer(db *sql.DB, ids []int64) error {
	var d dog
	current := &d
	for _, id := range ids {
		current.Age++
		if _, err := db.Exec(setAge, d.Age, id); err != nil { // refused: write-reads-changed-variable
			return err
		}
	}
	return nil
}

func sharesName(db *sql.DB, ids []int64) error {
	name := ""
	current := &name
	for _, id := range ids {
		name = fmt.Sprint(id)
		if _, err := db.Exec(addToy, id, current); err != nil { // refused: write-value-may-change
			return err
		}
	}
	return nil
}

func sharesArray(db *sql.DB, ids []int64) error {
	var code [1]byte
	view := code[:]
	for _, id := range ids {
		code[0] = byte(id)
		if _, err := db.Exec(addToy, id, view); err != nil { // refused: write-value-may-change
			return err
		}
	}
	return nil
}

func sharesByTemplate(db *sql.DB, ids []int64) error {
	name := ""
	template := struct{ name *string }{name: &name}
	for _, id := range ids {
		name = fmt.Sprint(id)
		if _, err := db.Exec(addToy, id, template.name); err != nil { // refused: write-value-may-change
			return err
		}
	}
	return nil
}

type encoder struct {
	db     *sql.DB
	buffer []byte
	count  int
}

func (e *encoder) add(id int64) error {
	code := e.buffer
	code[0] = byte(id)
	_, err := e.db.Exec(addToy, id, code)
	return err
}

func sharesBuffer(e *encoder, ids []int64) error {
	for _, id := range ids {
		if err := e.add(id); err != nil { // refused: write-function-sets-outside
			return err
		}
	}
	return nil
}

func setsAnotherField(e *encoder, ids []int64) error {
	db := e.db
	for _, id := range ids {
		e.count++
		if _, err := db.Exec(deleteDog, id); err != nil { // refused: none
			return err
		}
	}
	return nil
}
