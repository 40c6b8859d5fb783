"""
The fundamental group of a surface: words in its generators, and its elements as isometries.

Begin with ``group``, which names each element by an integer and stores it as a product of two
earlier ones.

- ``enclosure`` encloses elements in balls, and proves from them that two elements are equal.
  ``matrices`` multiplies them out exactly.

- ``word`` has words in the generators, and ``dehn`` shortens them by Dehn's algorithm.

- ``winding`` refuses exact matrices that grow beyond ``limits.winding``.

- ``permutations`` has the permutation actions that define finite covers, and ``given_action`` reads
  them as users write them.

- ``given_words`` reads words and relators, in the grammar of ``notation``, and ``cosets``
  enumerates the group that they define.
"""
