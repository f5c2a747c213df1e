// Package refused holds loops that must not be rewritten. The line of each finding says why.
package refused

type Dog struct {
	Name    string
	OwnerID int64
	VetID   *int64
}

const byID = "SELECT name FROM owners WHERE id = ?"

// In a PostgreSQL transaction, a key that the server rejects cannot be kept from failing the others.
const numbered = "SELECT name FROM owners WHERE id = $1"
