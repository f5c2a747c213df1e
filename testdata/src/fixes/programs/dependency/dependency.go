// Package dependency calls a function of another module that is declared to be a query.
package dependency

import "github.com/google/uuid"

func Load(texts []string) (ids []uuid.UUID) {
	for _, text := range texts {
		ids = append(ids, uuid.MustParse(text)) // refused: helper-in-other-module
	}
	return ids
}
