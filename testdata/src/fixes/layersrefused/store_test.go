package layersrefused

func (s *store) testedByIDs() {}
func (s *store) testedBatch() {}
