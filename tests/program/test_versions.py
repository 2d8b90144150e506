"""A client and a daemon of different versions, as after an upgrade in the middle of a night."""

import json
import socket
import threading
import unittest

from harness import PATIENCE, PROJECT, Case

# Answers of the daemon of 0.1.0.
OLD_STATUS = {"runs": [], "idle": True, "database": "borda.db"}
OLD_REFUSAL = {"error": "the request is not understood: there is no such command", "status": 2}


class OlderDaemon(Case):
    def answer_with(self, answer):
        """Serves one request, and gives the list that it will be put into."""
        (self.folder / "borda.sock").unlink(missing_ok=True)
        listener = socket.socket(socket.AF_UNIX)
        listener.settimeout(PATIENCE)
        listener.bind(str(self.folder / "borda.sock"))
        listener.listen()
        heard = []

        def serve():
            with listener, listener.accept()[0] as client, client.makefile() as lines:
                heard.append(json.loads(lines.readline()))
                client.sendall(json.dumps(answer).encode() + b"\n")

        server = threading.Thread(target=serve)
        server.start()
        self.addCleanup(server.join)
        return heard

    def test_it_works_and_the_user_hears_of_its_age(self):
        self.answer_with(OLD_STATUS)
        done = self.borda("status", "--json")
        self.assertEqual(json.loads(done.stdout), OLD_STATUS)
        self.assertRegex(done.stderr, "The daemon is Borda 0.1.0.* Restart it")

        heard = self.answer_with({"run": 4})
        done = self.borda("submit", PROJECT / "config/microbalance-5g.yaml", "--simulate")
        self.assertEqual(done.stdout, "Queued as run 4.\n")
        self.assertIn("The daemon is Borda 0.1.0", done.stderr)
        self.assertEqual(heard[0]["protocol"], 2)
        self.assertEqual(list(heard[0]["files"]["named"]), ["microbalance-lab.yaml"])

    def test_its_refusal_comes_with_what_to_do(self):
        self.answer_with(OLD_REFUSAL)
        self.assertRegex(self.borda("pause", status=2).stderr, "no such command\n.* Restart it")


class OtherClients(Case):
    def ask(self, request):
        with socket.socket(socket.AF_UNIX) as client:
            client.settimeout(PATIENCE)
            client.connect(str(self.folder / "borda.sock"))
            client.sendall(json.dumps(request).encode() + b"\n")
            return json.loads(client.recv(4096))

    def test_an_older_one_is_served_and_a_newer_one_refused(self):
        self.daemon()
        version = self.borda("--version").stdout.split()[1]
        served = self.ask({"command": "status"})
        self.assertEqual(
            (served["idle"], served["protocol"], served["version"]), (True, 2, version)
        )
        refused = self.ask({"command": "status", "protocol": 3})
        self.assertEqual((refused["status"], refused["version"]), (1, version))
        self.assertIn("only up to 2", refused["error"])

        own = self.borda("status", "--json")
        self.assertEqual((json.loads(own.stdout).keys(), own.stderr), (OLD_STATUS.keys(), ""))


if __name__ == "__main__":
    unittest.main()
