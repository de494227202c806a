"""Runs a shell command on a pseudo-terminal of 80 columns, and types one answer at each question.

The arguments are the command and the answers. It prints the screen, and exits with the command's code.
"""
import fcntl
import os
import pty
import re
import signal
import struct
import sys
import termios

QUESTION = re.compile(rb'(\[y/n(/e)?\]|passphrase.*:) $', re.IGNORECASE)
KEYS = {'^C': b'\x03', '^D': b'\x04'}

command, *answers = sys.argv[1:]
pid, terminal = pty.fork()
if pid == 0:
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    os.execvp('bash', ['bash', '-o', 'pipefail', '-c', command])
fcntl.ioctl(terminal, termios.TIOCSWINSZ, struct.pack('HHHH', 24, 80, 0, 0))
signal.alarm(60)

screen = b''
while True:
    try:
        output = os.read(terminal, 65536)
    except OSError:
        break
    if not output:
        break
    screen += output
    if QUESTION.search(screen):
        answer = answers.pop(0) if answers else '^D'
        os.write(terminal, KEYS.get(answer, answer.encode() + b'\n'))

sys.stdout.buffer.write(screen.replace(b'\r\n', b'\n'))
code = os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1])
sys.exit(code if code >= 0 else 128 - code)
