"""What cells say: numbers, dates, periods, labels and statuses."""
