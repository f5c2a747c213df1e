package hoistrefused

import (
	"database/sql"
	"errors"
	"fmt"
	"os"
)

func cars(db *sql.DB) (n int) {
	db.QueryRow(countCars).Scan(&n)
	return n
}

func carsOver(db *sql.DB, least int) (n int) {
	db.QueryRow("SELECT COUNT(*) FROM cars WHERE seats > ?", least).Scan(&n)
	return n
}

func carsIf(db *sql.DB, _ bool) (n int) {
	db.QueryRow(countCars).Scan(&n)
	return n
}

func carNames(db *sql.DB) []string {
	var name string
	db.QueryRow("SELECT name FROM cars").Scan(&name)
	return []string{name}
}

func inClosure(db *sql.DB, dogs []Dog) {
	for range dogs {
		defer fmt.Println(cars(db)) // refused: once-in-closure
	}
}

func inCase(db *sql.DB, dogs []Dog) {
	for _, d := range dogs {
		switch d.ID {
		case 0:
		case cars(db): // refused: once-in-header
			fmt.Println(d)
		}
	}
}

func inElseIf(db *sql.DB, dogs []Dog) {
	for _, d := range dogs {
		if d.ID < 0 {
			continue
		} else if cars(db) > 0 { // refused: once-in-later-condition
			fmt.Println(d)
		}
	}
}

func operandSetsVariable(db *sql.DB, dogs []Dog) {
	var cause *os.PathError
	for range dogs {
		fmt.Println(carsIf(db, errors.As(sql.ErrNoRows, &cause)), cause) // refused: once-operand-stores
	}
}

func operandNeedsInitialiser(db *sql.DB, dogs []Dog) {
	for range dogs {
		switch least := 2; carsOver(db, least) { // refused: once-names-iteration
		case 0:
			fmt.Println(least)
		}
	}
}

func operandIsList(db *sql.DB, dogs []Dog) (all [][]string) {
	for range dogs {
		all = append(all, carNames(db)) // refused: once-operand-shared
	}
	return all
}

func inputIsSetAgain(db *sql.DB, dogs []Dog, big bool) {
	for range dogs {
		least := 2
		if big {
			least = 4
		}
		fmt.Println()
		n := carsOver(db, least) // refused: input-assigned
		fmt.Println(n)
	}
}

func defersInCheck(db *sql.DB, dogs []Dog) {
	for range dogs {
		var n int
		if err := db.QueryRow(countCars).Scan(&n); err == nil { // refused: once-defers
			defer cars(nil) //nolint:nplusonelint
		}
		fmt.Println(n)
	}
}

func typeIsUsedLater(db *sql.DB, dogs []Dog) {
	for range dogs {
		row := db.QueryRow(countCars) // refused: once-declaration-outlives
		type total int
		var n total
		if err := row.Scan(&n); err != nil {
			return
		}
		fmt.Println(n + total(1))
	}
}

func carsOrError(db *sql.DB) (n int, err error) {
	err = db.QueryRow(countCars).Scan(&n)
	return n, err
}

func variableIsDeclaredAgain(db *sql.DB, dogs []Dog) {
	for _, d := range dogs {
		n := d.ID
		fmt.Println(n)
		n, err := carsOrError(db) // refused: once-names-iteration
		fmt.Println(n, err)
	}
}

func someElements(db *sql.DB, dogs []Dog) {
	for _, d := range dogs {
		if d.ID < 1000 {
			continue
		}
		fmt.Println(cars(db)) // refused: once-may-not-be-reached
	}
}

func carriesOn(db *sql.DB, dogs []Dog) {
	for range dogs {
		n, err := carsOrError(db) // refused: once-carries-on
		if err != nil {
			continue
		}
		fmt.Println(n)
	}
}

func answersEarly(db *sql.DB, dogs []Dog) (ids []int, _ error) {
	for _, d := range dogs {
		ids = append(ids, d.ID)
		n, err := carsOrError(db) // refused: once-answers-early
		if err != nil {
			return ids, nil
		}
		fmt.Println(n)
	}
	return ids, nil
}

func skipsNil(db *sql.DB, dogs []Dog, least *int) error {
	for range dogs {
		if least == nil {
			return os.ErrInvalid
		}
		fmt.Println(carsOver(db, *least)) // refused: once-input-is-tested
	}
	return nil
}

func testsNil(db *sql.DB, dogs []Dog, least *int) {
	for _, d := range dogs {
		if d.ID > 0 && least != nil {
			fmt.Println(carsOver(db, *least)) // refused: once-under-test-of-input
		}
	}
}

func showsEarlierValue(db *sql.DB, dogs []Dog) (n int) {
	for range dogs {
		fmt.Println(n)
		n, _ = carsOrError(db) // refused: once-destination-read-earlier
	}
	return n
}

func intoElement(db *sql.DB, dogs []Dog) {
	for i := range dogs {
		db.QueryRow(countCars).Scan(&dogs[i].ID) // refused: once-names-iteration
	}
}

func testedBeforeSwitch(db *sql.DB, dogs []Dog, isOn *bool) error {
	for range dogs {
		if isOn == nil {
			return os.ErrInvalid
		}
		if *isOn {
			fmt.Println(cars(db)) // refused: once-input-is-tested
		}
	}
	return nil
}

func mayAnswerFirst(db *sql.DB, dogs []Dog) error {
	for _, d := range dogs {
		if d.ID == 0 {
			return errors.Join()
		}
		fmt.Println(cars(db)) // refused: once-may-not-be-reached
	}
	return nil
}
