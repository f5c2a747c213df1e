package refused

import (
	"database/sql"
	"slices"
	"sync"
)

func keyAssigned(db *sql.DB, dogs []*Dog) error {
	for _, d := range dogs {
		d.OwnerID++
		var name string
		if err := db.QueryRow(byID, d.OwnerID).Scan(&name); err != nil { // refused: input-incremented
			return err
		}
	}
	return nil
}

func copyAssigned(db *sql.DB, dogs []*Dog) error {
	for _, d := range dogs {
		id := d.OwnerID
		if id == 0 {
			id = 1
		}
		var name string
		if err := db.QueryRow(byID, id).Scan(&name); err != nil { // refused: input-assigned
			return err
		}
	}
	return nil
}

func laterElement(db *sql.DB, dogs []*Dog) error {
	for _, d := range dogs {
		var name string
		if err := db.QueryRow(byID, d.OwnerID).Scan(&name); err != nil { // refused: input-assigned
			return err
		}
		dogs[len(dogs)-1].OwnerID = 1
	}
	return nil
}

func throughAlias(db *sql.DB, dogs []*Dog, id *int64) error {
	for _, d := range dogs {
		var name string
		if err := db.QueryRow(byID, d.OwnerID).Scan(&name); err != nil { // refused: input-assigned
			return err
		}
		*id = 1
	}
	return nil
}

func wholeElement(db *sql.DB, dogs []*Dog, other *Dog) error {
	for _, d := range dogs {
		var name string
		if err := db.QueryRow(byID, d.OwnerID).Scan(&name); err != nil { // refused: input-assigned
			return err
		}
		*other = Dog{}
	}
	return nil
}

func scannedIntoKey(db *sql.DB, dogs []*Dog) error {
	for _, d := range dogs {
		if err := db.QueryRow("SELECT boss FROM owners WHERE id = ?", d.OwnerID).Scan(&d.OwnerID); err != nil { // refused: scan-fills-input
			return err
		}
	}
	return nil
}

func (d *Dog) adopt() { d.OwnerID = 1 }

func inHelper(db *sql.DB, dogs []*Dog) error {
	for _, d := range dogs {
		var name string
		if err := db.QueryRow(byID, d.OwnerID).Scan(&name); err != nil { // refused: input-assigned
			return err
		}
		d.adopt()
	}
	return nil
}

func inClosure(db *sql.DB, dogs []*Dog) error {
	reset := func() { dogs[1] = dogs[0] }
	for _, d := range dogs {
		var name string
		if err := db.QueryRow(byID, d.OwnerID).Scan(&name); err != nil { // refused: input-assigned
			return err
		}
		reset()
	}
	return nil
}

func inOtherPackage(db *sql.DB, dogs []*Dog) error {
	for _, d := range dogs {
		var name string
		if err := db.QueryRow(byID, d.OwnerID).Scan(&name); err != nil { // refused: argument-reaches-input
			return err
		}
		slices.Reverse(dogs)
	}
	return nil
}

func appendOverList(db *sql.DB, dogs []*Dog) error {
	kept := dogs[:1]
	for _, d := range dogs {
		var name string
		if err := db.QueryRow(byID, d.OwnerID).Scan(&name); err != nil { // refused: builtin-changes-input
			return err
		}
		kept = append(kept, d)
	}
	return nil
}

func filterChanges(db *sql.DB, dogs []*Dog) error {
	last := ""
	for _, d := range dogs {
		var name string
		if err := db.QueryRow("SELECT name FROM owners WHERE id = ? AND name > ?", d.OwnerID, last).Scan(&name); err != nil { // refused: input-assigned
			return err
		}
		last = name
	}
	return nil
}

func handleChanges(db *sql.DB, dogs []*Dog, replica *sql.DB) error {
	for _, d := range dogs {
		var name string
		if err := db.QueryRow(byID, d.OwnerID).Scan(&name); err != nil { // refused: input-assigned
			return err
		}
		db = replica
	}
	return nil
}

func writes(db *sql.DB, dogs []*Dog) error {
	for _, d := range dogs {
		var name string
		if err := db.QueryRow(byID, d.OwnerID).Scan(&name); err != nil { // refused: loop-writes
			return err
		}
		rename(db) // refused: write-needs-review
	}
	return nil
}

func rename(db *sql.DB) { db.Exec("UPDATE owners SET name = name || '!'") }

func CallsUnknown(db *sql.DB, dogs []*Dog, visit func()) error {
	for _, d := range dogs {
		var name string
		if err := db.QueryRow(byID, d.OwnerID).Scan(&name); err != nil { // refused: loop-calls-unresolved
			return err
		}
		visit()
	}
	return nil
}

func closesCursor(db *sql.DB, dogs []*Dog, rows *sql.Rows) error {
	for _, d := range dogs {
		rows.Close()
		var name string
		if err := db.QueryRow(byID, d.OwnerID).Scan(&name); err != nil { // refused: acts-on-handle
			return err
		}
	}
	return nil
}

func underLock(db *sql.DB, dogs []*Dog, mu *sync.Mutex) error {
	for _, d := range dogs {
		mu.Lock()
		var name string
		if err := db.QueryRow(byID, d.OwnerID).Scan(&name); err != nil { // refused: loop-takes-mutex
			return err
		}
		mu.Unlock()
	}
	return nil
}

func handsOver(db *sql.DB, dogs []*Dog, names chan string) error {
	for _, d := range dogs {
		var name string
		if err := db.QueryRow(byID, d.OwnerID).Scan(&name); err != nil { // refused: loop-waits
			return err
		}
		names <- name
	}
	return nil
}

func underFileLock(db *sql.DB, dogs []*Dog, file *lockFile) error {
	for _, d := range dogs {
		file.TryLock()
		var name string
		if err := db.QueryRow(byID, d.OwnerID).Scan(&name); err != nil { // refused: loop-takes-mutex
			return err
		}
	}
	return nil
}

type lockFile struct{ held bool }

func (f *lockFile) TryLock() { f.held = true }
