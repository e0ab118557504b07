/** The questions that later phases ask about items. */
export { hasAttr } from "../names/definition.ts";
export { discriminantsOf, discriminantType, reprOf, variantOf, variantsOf } from "./adt.ts";
export { hasVariantChoice } from "./adt.ts";
export { dynViolation, isDynCompatible, requiresSizedSelf } from "./dyn-compatibility.ts";
export { genericsOf, identityArgs, ownParams, paramOf } from "./generics.ts";
export { assocItem, dropImplOf } from "./members.ts";
export { hasSelf, isAutoTrait, isNegativeImpl } from "./members.ts";
export { boundsOf, ownClauses, predicatesOf, superPredicatesOf } from "./predicates.ts";
export { defaultBodyAssumptions, opaquesOf } from "./trait-opaque.ts";
export { implTraitRef, signatureOf, typeOf } from "./type-of.ts";
export { variancesOf } from "./variance.ts";
