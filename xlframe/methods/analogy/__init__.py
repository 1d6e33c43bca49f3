"""What the three column analogy methods share.

Each analogous column is walked with its inside on the right hand: clockwise. A moment at one of its
sections is positive with tension inside, as Cheng and Badir have it.
"""
