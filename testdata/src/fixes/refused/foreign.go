package refused

import "example.com/fixtures/loopquery/helpers/store"

func helperElsewhere(s *store.Store, ids []int) {
	for _, id := range ids {
		s.Owner(id) // refused: helper-signature
	}
}
