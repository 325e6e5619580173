target_sources(ohmstar_core PRIVATE
               alfven.c blast.c current_sheet.c kelvin_helmholtz.c problems.c riemann.c rotor.c
               tearing.c telegraph.c vortex.c
               file/data.c file/file.c file/projection.c file/reader.c
               formula/field.c formula/formula.c)
