import unittest

import published


class Published(unittest.TestCase):
    def test_every_figure_is_within_its_tolerance(self):
        cases = list(published.cases())
        self.assertGreaterEqual(len(cases), 7)
        for name, _, rows in cases:
            with self.subTest(name):
                self.assertTrue(rows)
                self.assertEqual([row for row in rows if not published.holds(*row[1:])], [])

    def test_the_filed_table_is_that_of_this_build(self):
        filed = (published.PROJECT / "docs/validation.md").read_text()
        self.assertEqual(filed, published.report()[0] + "\n", "run scripts/validate")


if __name__ == "__main__":
    unittest.main()
