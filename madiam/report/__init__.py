"""What people see of a record: pages, figures and the terminal. It opens no folder."""
