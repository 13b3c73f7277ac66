"""What the engine has to say. The rest of it gives a `Message`, which is data, and only this package has the words.

To add a message, give its code a sentence in `sentences/`, and make it with `Message(code, key, name=value)`.
"""

from engine.messages.message import Language, Message
from engine.messages.sentences import KEPT_SENTENCES
