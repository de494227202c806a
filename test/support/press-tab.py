"""Types lines into a real shell on a pseudo-terminal, and prints as JSON what the shell showed for each.

Arguments: the shell, the commands that set it up, then the lines. In a line, a tab is a press of the Tab key.
"""
import json, os, pty, re, select, sys

shell, setup, *lines = sys.argv[1:]
pid, terminal = pty.fork()
if pid == 0:
    os.environ.update(TERM='xterm', PS1='$ ', HISTFILE='')
    os.execvp(shell, [shell, '--norc'] if shell == 'bash' else [shell, '-f'])


def type_and_read(keys):
    """The keys are followed by Ctrl-A and an echo, so that the shell prints the line and does not run it."""
    os.write(terminal, f'{keys}\x01echo \x05; echo DONE$((1+1))\n'.encode())
    shown = ''
    while not re.search(r'DONE2\r\n.*\$ ', shown, re.S):
        if not select.select([terminal], [], [], 60)[0]:
            sys.exit(f'The shell stopped after:\n{shown}')
        shown += os.read(terminal, 65536).decode(errors='replace')
    text = re.sub(r'\x1b\[[\d;?]*[A-Za-z]|[\r\x07]', '', shown)
    rows = text[: text.index('\nDONE2')].split('\n')
    return {'line': rows[-1], 'screen': '\n'.join(rows[:-1])}


type_and_read(f'; {setup}; PS1="$ "')
print(json.dumps([type_and_read(line) for line in lines]))
os.close(terminal)
os.waitpid(pid, 0)
