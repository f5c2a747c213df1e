// Package printing has a writer that writes to the database.
package printing

import (
	"database/sql"
	"log"
)

type Table struct{ DB *sql.DB }

func (t Table) Write(line []byte) (int, error) {
	_, err := t.DB.Exec("INSERT INTO log VALUES (?)", line)
	return len(line), err
}

func writesByLogging(logger *log.Logger, ids []int) {
	for _, id := range ids {
		logger.Println(id)
	}
}
