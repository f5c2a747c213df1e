package legacy

func (k *kennel) check(ids []int) error {
	for _, id := range ids {
		var age int
		if err := k.db.QueryRow("SELECT age FROM dogs WHERE id = ?", id).Scan(&age); err != nil {
			return err
		}
	}
	return nil
}
