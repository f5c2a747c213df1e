// Package ports declares and calls interfaces whose implementations it does not import.
package ports

type OwnerRepository interface {
	// FindOwner has a comment.
	FindOwner(id int) (string, error)
	UpdateByID(id int) error
	GetLabel(id int) string
	ListColours(id int) ([]string, error)
}

// Namer is on one line.
type Namer interface{ Name(id int) string }

type ThumbnailCacheStore interface {
	Get(id int) ([]byte, error)
}

func Run(owners OwnerRepository, namer Namer, thumbnails ThumbnailCacheStore, ids []int) {
	for _, id := range ids {
		owners.FindOwner(id)  // want `loopquery`
		owners.UpdateByID(id) // want `loopwrite`
		owners.GetLabel(id)
		owners.ListColours(id) // want unlinked `loopquery: owners.ListColours`
		namer.Name(id)         // want linked `loopquery`
		thumbnails.Get(id)
	}
}

type Plan struct {
	Steps  []int
	Marked []int //nplusonelint:fixed // at most three
}

func Follow(owners OwnerRepository, plan Plan) {
	for _, id := range plan.Steps {
		owners.FindOwner(id) // want unlinked `loopquery`
	}
	for _, id := range plan.Marked {
		owners.FindOwner(id)
	}
}
