//go:build !unix

package writesrefused

func (s *store) purge(id int64) error {
	_, err := s.db.Exec(deleteToys, id)
	return err
}
