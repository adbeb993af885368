!     Stands in for the file of this name that Abaqus/Explicit supplies.
      implicit real(kind=4) (a-h, o-z)
